using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings;

internal sealed class ArrayRecording : Recording
{
    private readonly float[][] signals;

    public ArrayRecording(
        IReadOnlyList<float[]> signals,
        double rateHz,
        IReadOnlyList<string> labels,
        string unit,
        IReadOnlyList<Annotation> annotations,
        DateTime? start,
        IReadOnlyList<TimeRange>? segments)
    {
        Require(signals.Count > 0, $"there are no signals");
        Require(labels.Count == signals.Count, $"there are {signals.Count} signals but {labels.Count} labels");
        Require(double.IsFinite(rateHz) && rateHz > 0, $"the rate must be positive, not {rateHz} Hz");
        var length = signals[0].Length;
        Require(signals.All(signal => signal.Length == length), $"the signals differ in length");

        this.signals = [.. signals];
        Start = start;
        Channels = [.. labels.Select(label => new Channel(label.Trim(), rateHz, unit.Trim(), length))];
        Annotations = [.. annotations.OrderBy(annotation => annotation.OnsetS)];
        Segments = segments is not null ? [.. segments] : length > 0 ? [new TimeRange(0, length / rateHz)] : [];

        Require(Segments.Count == 0 || Segments[0].FromS == 0, $"the first segment must start at 0 s");
        Require(
            Segments.All(segment => segment.DurationS > 0) && Gaps.All(gap => gap.DurationS >= 0),
            $"the segments must be in order, not empty, and must not overlap");
        var covered = Segments.Sum(segment => Math.Round(segment.DurationS * rateHz));
        Require(covered == length, $"the segments cover {covered} samples, but each signal has {length}");
    }

    public override string Path => "(recording in memory)";

    public override DateTime? Start { get; }

    public override IReadOnlyList<Channel> Channels { get; }

    public override IReadOnlyList<TimeRange> Segments { get; }

    public override IReadOnlyList<Annotation> Annotations { get; }

    public override IReadOnlyList<string> Warnings => [];

    public override void Read(int channel, long firstSample, Span<float> destination)
    {
        CheckRead(channel, firstSample, destination.Length);
        signals[channel].AsSpan((int)firstSample, destination.Length).CopyTo(destination);
    }

    private void Require(bool condition, FormattableString fault)
    {
        if (!condition)
        {
            throw new EegFoundationException($"{Path}: {Invariant(fault)}.");
        }
    }
}
