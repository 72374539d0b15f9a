namespace EegFoundation.Datasets.Discovery;

/// <summary>A recording's files. <paramref name="Id"/> is unique in its data set, and can serve as a file name.</summary>
internal sealed record RecordingSource(string Id, string Subject, string Path, IReadOnlyList<string> LabelPaths);
