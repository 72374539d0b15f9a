using EegFoundation.Recordings.Labels;
using EegFoundation.Recordings.Npy;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings;

/// <summary>
/// A recording whose samples are read on demand. Reading is safe from several threads at once. Whoever opens or makes one
/// disposes it. A <see cref="RecordingReader"/> returns a subclass.
/// </summary>
public abstract class Recording : IDisposable
{
    /// <summary>The file, as messages name it.</summary>
    public abstract string Path { get; }

    /// <summary>The clock time of the first sample, if the file gives one.</summary>
    public abstract DateTime? Start { get; }

    /// <summary>The signals, without annotation channels.</summary>
    public abstract IReadOnlyList<Channel> Channels { get; }

    /// <summary>
    /// The stretches that hold samples, in order and from 0 s; a continuous recording has one. Two that touch mark a break
    /// without a duration. No filter or window crosses from one to the next.
    /// </summary>
    public abstract IReadOnlyList<TimeRange> Segments { get; }

    /// <summary>
    /// Stretches whose samples are stored but are no signal, such as filler between runs; by default none. No filter, scale or
    /// window uses a second that one of them touches.
    /// </summary>
    public virtual IReadOnlyList<TimeRange> Excluded => [];

    /// <summary>The annotations, in order of onset.</summary>
    public abstract IReadOnlyList<Annotation> Annotations { get; }

    /// <summary>
    /// The codes of a trigger channel, such as BDF's Status, as instants whose text is the code. The first use may read it.
    /// </summary>
    public virtual IReadOnlyList<Annotation> Triggers => [];

    /// <summary>What was odd about the file, and how it was read.</summary>
    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>The stretches between segments.</summary>
    public IReadOnlyList<TimeRange> Gaps =>
        [.. Segments.Zip(Segments.Skip(1), (a, b) => new TimeRange(a.ToS, b.FromS)).Where(gap => gap.DurationS != 0)];

    /// <summary><see cref="Warnings"/>, and a word on what is excluded.</summary>
    internal IEnumerable<string> Remarks =>
        Excluded is [var first, ..]
            ? Warnings.Append(
                Invariant($"{Excluded.Count} stretch(es) hold no signal and are not used, ")
                    + Invariant($"the first from {first.FromS:0.###} to {first.ToS:0.###} s."))
            : Warnings;

    /// <summary>The time of day of the first sample, which a file may keep even though its date was removed.</summary>
    internal virtual TimeSpan? TimeOfDay => Start?.TimeOfDay;

    /// <summary>Seconds from the zero of the file's own time axis to the first sample.</summary>
    internal virtual double FirstSampleS => 0;

    /// <summary>What an editor cut out of it, where the file tells.</summary>
    internal virtual Cuts? Cuts => null;

    /// <summary>The channels as they are chosen, with the sites that a known data set leaves out of its files.</summary>
    internal virtual IReadOnlyList<Channel> SitedChannels => Channels;

    /// <summary>The annotations as labels, with names in place of the format's codes for stages and classes.</summary>
    internal virtual IReadOnlyList<Annotation> Labels => Annotations;

    /// <summary>The meanings of those annotation texts that are standard codes of the format.</summary>
    internal virtual IReadOnlyDictionary<string, string> CodeNames => new Dictionary<string, string>();

    /// <summary>
    /// Opens an EDF, BDF, BrainVision, EEGLAB, FIF, GDF or WFDB file, or one that a <see cref="RecordingReader"/> of your own
    /// recognises. Samples stay on disk until they are read, unless they are compressed.
    /// </summary>
    /// <exception cref="EegFoundationException">The file is missing, damaged or of another format.</exception>
    public static Recording Open(string path) => RecordingFormats.Open(path);

    /// <summary>
    /// Opens a NumPy matrix of numbers, with one row or one column for each of <paramref name="channelNames"/>.
    /// </summary>
    /// <param name="path">The <c>.npy</c> file.</param>
    /// <param name="rateHz">Samples a second.</param>
    /// <param name="channelNames">One label a channel.</param>
    /// <param name="unit">The unit of every channel.</param>
    public static Recording FromNpy(string path, double rateHz, IReadOnlyList<string> channelNames, string unit = "uV") =>
        RecordingFormats.Guarded(path, () => NpyReader.Open(path, rateHz, channelNames, unit));

    /// <summary>Wraps signals that are already in memory, without copying them.</summary>
    /// <param name="signals">One array a channel, all of one length.</param>
    /// <param name="rateHz">Samples a second.</param>
    /// <param name="channelNames">One label a channel.</param>
    /// <param name="unit">The unit of every channel.</param>
    /// <param name="annotations">Annotations, in any order.</param>
    /// <param name="start">The clock time of the first sample.</param>
    /// <param name="segments">For a recording with gaps, the stretches that the samples fill, the first from 0 s.</param>
    public static Recording FromArrays(
        IReadOnlyList<float[]> signals,
        double rateHz,
        IReadOnlyList<string> channelNames,
        string unit = "uV",
        IReadOnlyList<Annotation>? annotations = null,
        DateTime? start = null,
        IReadOnlyList<TimeRange>? segments = null
    ) => new ArrayRecording(signals, rateHz, channelNames, unit, annotations ?? [], start, segments);

    /// <summary>
    /// Fills <paramref name="destination"/> with a channel's values in the file's unit. Samples are numbered as stored: the
    /// segments follow one another, and gaps take no room.
    /// </summary>
    public abstract void Read(int channel, long firstSample, Span<float> destination);

    /// <summary>All of a channel's values in the file's unit; the segments follow one another.</summary>
    public float[] Read(int channel) => ReadArray(channel, 0, ChannelAt(channel).SampleCount);

    /// <summary>A channel's values in the file's unit, for the samples whose times lie in <paramref name="range"/>.</summary>
    /// <exception cref="EegFoundationException">The range is not inside one segment.</exception>
    public float[] Read(int channel, TimeRange range)
    {
        // Keeps a rounding error in a time from moving a boundary by a sample.
        const double SlackS = 1e-7;
        var (rateHz, storedS) = (ChannelAt(channel).RateHz, 0.0);
        foreach (var segment in Segments)
        {
            if (range.DurationS >= 0 && range.FromS >= segment.FromS - SlackS && range.ToS <= segment.ToS + SlackS)
            {
                long Index(double timeS) => (long)Math.Ceiling((Math.Min(timeS, segment.ToS) - segment.FromS - SlackS) * rateHz);
                var from = Math.Max(0, Index(range.FromS));
                return ReadArray(channel, (long)Math.Round(storedS * rateHz) + from, Math.Max(0, Index(range.ToS) - from));
            }

            storedS += segment.DurationS;
        }

        var endS = Segments.Count == 0 ? 0 : Segments[^1].ToS;
        throw new EegFoundationException(
            Invariant($"{Path}: {range.FromS} to {range.ToS} s is not inside one segment of the recording, ")
                + Invariant($"which ends at {endS} s and has {Gaps.Count} gap(s); see Segments."));
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    /// <summary>Reads values without float32's rounding, where the format allows: a value is (stored + Shift) × Gain.</summary>
    internal virtual (double Shift, double Gain) ReadStored(int channel, long firstSample, Span<float> destination)
    {
        Read(channel, firstSample, destination);
        return (0, 1);
    }

    /// <summary>Releases its files when it is disposed, which may happen more than once.</summary>
    protected virtual void Close() { }

    /// <summary>Refuses a read of a channel or of samples that do not exist.</summary>
    protected void CheckRead(int channel, long firstSample, int count)
    {
        var (label, _, _, sampleCount) = ChannelAt(channel);
        if (firstSample < 0 || firstSample > sampleCount - count)
        {
            throw new EegFoundationException(
                Invariant($"{Path}: cannot read {count} samples from {firstSample} of '{label}', which has {sampleCount}."));
        }
    }

    private Channel ChannelAt(int channel) =>
        channel >= 0 && channel < Channels.Count
            ? Channels[channel]
            : throw new EegFoundationException(Invariant($"{Path}: there is no channel {channel}; it has {Channels.Count}."));

    private float[] ReadArray(int channel, long firstSample, long count)
    {
        if (count > Array.MaxLength)
        {
            throw new EegFoundationException($"{Path}: {count} samples do not fit in one array; read a shorter range.");
        }

        var samples = GC.AllocateUninitializedArray<float>((int)count);
        Read(channel, firstSample, samples);
        return samples;
    }
}
