namespace EegFoundation.Datasets.Discovery;

/// <summary>A recording's files, and what its manifest says of it. <paramref name="Id"/> is unique in its store.</summary>
internal sealed record RecordingSource(string Id, string Subject, string Path, IReadOnlyList<string> LabelPaths)
{
    public string Dataset { get; init; } = "";

    /// <summary>The subject's name in release 0.1, where that was another.</summary>
    public string? FormerSubject { get; init; }

    public SplitPart? Part { get; init; }

    public string? Label { get; init; }

    /// <summary>The file and line that give <see cref="Label"/>.</summary>
    public string? LabelPlace { get; init; }

    /// <summary>Label files that only share its name, and so may be something else.</summary>
    public IReadOnlyList<string> Doubtful { get; init; } = [];

    /// <summary>The file that says that it has no seizure, which labels it as an empty label file would.</summary>
    public string? ClearedBy { get; init; }

    /// <summary>The settings for this recording, where a manifest changes them.</summary>
    public Func<DataOptions, DataOptions> Adjust { get; init; } = options => options;
}
