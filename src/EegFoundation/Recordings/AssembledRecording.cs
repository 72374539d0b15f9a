using EegFoundation.Recordings.Labels;

namespace EegFoundation.Recordings;

/// <summary>A recording from parts that a reader has worked out. It disposes <paramref name="owned"/>.</summary>
internal sealed class AssembledRecording(
    string path,
    DateTime? start,
    IReadOnlyList<Channel> channels,
    IReadOnlyList<TimeRange> segments,
    IReadOnlyList<Annotation> annotations,
    IReadOnlyList<string> warnings,
    Action<int, long, Span<float>> read,
    IDisposable? owned
) : Recording
{
    public override string Path => path;

    public override DateTime? Start { get; } = start;

    public override IReadOnlyList<Channel> Channels => channels;

    public override IReadOnlyList<TimeRange> Segments => segments;

    public override IReadOnlyList<Annotation> Annotations => annotations;

    public override IReadOnlyList<string> Warnings => warnings;

    /// <summary>The start's time of day, for a file whose date was removed.</summary>
    public TimeSpan? UndatedStart { private get; init; }

    public IReadOnlyList<TimeRange> ExcludedRanges { private get; init; } = [];

    public Cuts? StatedCuts { private get; init; }

    /// <summary>The events of its trigger channels, which are read when they are first asked for.</summary>
    public Lazy<IReadOnlyList<Annotation>>? LazyTriggers { private get; init; }

    public override IReadOnlyList<Annotation> Triggers => LazyTriggers?.Value ?? [];

    public override IReadOnlyList<TimeRange> Excluded => ExcludedRanges;

    internal override TimeSpan? TimeOfDay => Start?.TimeOfDay ?? UndatedStart;

    internal override Cuts? Cuts => StatedCuts;

    public override void Read(int channel, long firstSample, Span<float> destination)
    {
        CheckRead(channel, firstSample, destination.Length);
        read(channel, firstSample, destination);
    }

    protected override void Close() => owned?.Dispose();
}
