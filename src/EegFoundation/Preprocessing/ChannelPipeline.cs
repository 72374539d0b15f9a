using System.Numerics.Tensors;
using EegFoundation.Recordings;

namespace EegFoundation.Preprocessing;

/// <summary>
/// One channel on its way from the recording to filtered, resampled samples in µV (or in its own unit, if no voltage).
/// </summary>
internal sealed class ChannelPipeline
{
    private readonly Recording recording;
    private readonly int index;
    private readonly Timeline timeline;
    private readonly SosFilter filter;
    private readonly Resampler resampler;
    private readonly double? microvolts;
    private readonly SampleSpan[] sourceLayout;
    private readonly ILookup<int, SampleSpan> liveSpans;

    public ChannelPipeline(
        Recording recording,
        int index,
        Timeline timeline,
        RawFaults faults,
        SosFilter filter,
        Resampler resampler)
    {
        (this.recording, this.index, this.timeline) = (recording, index, timeline);
        (this.filter, this.resampler) = (filter, resampler);
        Faults = faults;
        OutOfRange = [.. faults.NonFinite];
        microvolts = Source.Microvolts;
        sourceLayout = timeline.Layout(Source);
        liveSpans = timeline
            .Runs(second => !faults.Flat[second] && !faults.NonFinite[second] && !faults.Excluded[second])
            .ToLookup(run => run.Segment, run => timeline.Samples(run, sourceLayout, Source.RateHz));
    }

    public Channel Source => recording.Channels[index];

    public string Unit => microvolts is null ? Source.Unit : "uV";

    public RawFaults Faults { get; }

    public bool[] OutOfRange { get; }

    public float[] Samples { get; private set; } = [];

    public bool IsMostlyBad =>
        2 * Enumerable.Range(0, timeline.SecondCount).Count(second => IsBad(second) && !Faults.Excluded[second])
        > Faults.Excluded.Count(excluded => !excluded);

    public bool IsBad(int second) => Faults.Flat[second] || OutOfRange[second] || Faults.Excluded[second];

    /// <summary>Allocates <see cref="Samples"/> and gives the jobs that fill it, which may run in any order or at once.</summary>
    public List<Action> Plan(SampleSpan[] layout)
    {
        Samples = GC.AllocateUninitializedArray<float>((int)layout.Sum(segment => segment.Count));
        var blockLength = (long)Math.Ceiling(ZeroPhaseFilter.BlockLength(filter) / resampler.Step * resampler.Phases);
        var jobs = new List<Action>();
        foreach (var (segment, span) in layout.Index())
        {
            for (var done = 0L; done < span.Count; done += blockLength)
            {
                var (first, count) = (done, (int)Math.Min(blockLength, span.Count - done));
                jobs.Add(() => Fill(segment, first, Samples.AsSpan((int)(span.First + first), count)));
            }
        }

        return jobs;
    }

    public void MarkOutOfRange(SampleSpan[] layout, PreprocessingOptions options)
    {
        if (microvolts is null || options.RejectAboveUv is not { } limit)
        {
            return;
        }

        foreach (var second in timeline.Seconds)
        {
            var (_, first, count) = timeline.Samples(second, layout, options.RateHz);
            OutOfRange[second.From] |=
                count > 0
                && !Faults.Flat[second.From]
                && Math.Abs(TensorPrimitives.MaxMagnitude<float>(Samples.AsSpan((int)first, (int)count))) > limit;
        }
    }

    private void Fill(int segment, long first, Span<float> destination)
    {
        resampler.Apply((from, filtered) => Filter(segment, sourceLayout[segment].First + from, filtered), first, destination);
        if (microvolts is { } factor and not 1)
        {
            TensorPrimitives.Multiply(destination, (float)factor, destination);
        }
    }

    // Flat, non-finite and excluded stretches are left at zero, like gaps: the jump into one would ring through its neighbours.
    private void Filter(int segment, long first, Span<float> destination)
    {
        var filled = 0;
        foreach (var live in liveSpans[segment])
        {
            var (from, to) = (Math.Max(first, live.First), Math.Min(first + destination.Length, live.First + live.Count));
            if (from < to)
            {
                void Read(long offset, Span<float> raw) => recording.Read(index, live.First + offset, raw);
                var part = destination[(int)(from - first)..(int)(to - first)];
                ZeroPhaseFilter.Apply(filter, Read, live.Count, from - live.First, part);
                destination[filled..(int)(from - first)].Clear();
                filled = (int)(to - first);
            }
        }

        destination[filled..].Clear();
    }
}
