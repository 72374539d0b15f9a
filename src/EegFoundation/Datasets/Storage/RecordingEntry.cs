using EegFoundation.Preprocessing;
using EegFoundation.Recordings;

namespace EegFoundation.Datasets.Storage;

/// <summary>What the store's index says of one recording: all but its samples and annotations.</summary>
internal sealed record RecordingEntry
{
    public string Id { get; init; } = "";

    public string Subject { get; init; } = "";

    /// <summary>Names its files; a hash of the source files' state and of the settings.</summary>
    public string Key { get; init; } = "";

    /// <summary>A hash of the prepared samples.</summary>
    public string ContentHash { get; init; } = "";

    public required IReadOnlyList<PreparedChannel> Channels { get; init; }

    /// <summary>Samples a channel.</summary>
    public required long SampleCount { get; init; }

    /// <summary>The stretches that hold signal, less any trimmed wake.</summary>
    public required IReadOnlyList<SampleSpan> Segments { get; init; }

    /// <summary>The segments less what is flat or out of range.</summary>
    public required IReadOnlyList<SampleSpan> Usable { get; init; }

    /// <summary>The distinct texts of its annotations, so that labelled recordings are known without reading them.</summary>
    public required IReadOnlyList<string> AnnotationTexts { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static RecordingEntry Describe(PreparedSignal signal, IReadOnlyList<Annotation> annotations) => new()
    {
        Channels = [.. signal.Channels.Select(channel => channel with { Label = ChannelName.Canonical(channel.Label) })],
        SampleCount = signal.Samples[0].Length,
        Segments = signal.Segments,
        Usable = signal.Usable,
        AnnotationTexts = [.. annotations.Select(annotation => annotation.Text).Distinct()],
    };
}
