using EegFoundation.Preprocessing;
using EegFoundation.Recordings;

namespace EegFoundation.Datasets.Storage;

/// <summary>What the store's index says of one recording: all but its samples and annotations.</summary>
internal sealed record RecordingEntry
{
    public string Id { get; init; } = "";

    public string Subject { get; init; } = "";

    /// <summary>The subject's name in release 0.1, where that was another.</summary>
    public string? FormerSubject { get; init; }

    /// <summary>The manifest's data set; empty without one.</summary>
    public string Dataset { get; init; } = "";

    /// <summary>The part that the manifest gives its subject.</summary>
    public SplitPart? Part { get; init; }

    /// <summary>The manifest's label for the whole recording.</summary>
    public string? Label { get; init; }

    /// <summary>Whether it was scored, even if nothing was found to annotate.</summary>
    public bool HasLabelFile { get; init; }

    /// <summary>Names its files; a hash of the source files' state and of the settings.</summary>
    public string Key { get; init; } = "";

    /// <summary>A hash of the prepared samples.</summary>
    public string ContentHash { get; init; } = "";

    /// <summary>A hash of the signal's file, which no name or choice of channels changes. Older stores have none.</summary>
    public string? FileHash { get; init; }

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

    /// <summary>The hashes by which a model knows this recording again.</summary>
    public IEnumerable<string> Hashes() => FileHash is null ? [ContentHash] : [ContentHash, FileHash];

    public static RecordingEntry Describe(PreparedSignal signal, IReadOnlyList<Annotation> annotations) =>
        new()
        {
            Channels = signal.Channels,
            SampleCount = signal.Samples[0].Length,
            Segments = signal.Segments,
            Usable = signal.Usable,
            AnnotationTexts = [.. annotations.Select(annotation => annotation.Text).Distinct()],
        };
}
