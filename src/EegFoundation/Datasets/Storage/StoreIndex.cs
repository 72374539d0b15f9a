using System.Text.Json.Nodes;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Storage;

/// <summary>The content of <c>store.json</c>. It is written last, so it lists only whole recordings.</summary>
internal sealed record StoreIndex(
    int FormatVersion,
    DataOptions Data,
    PreprocessingOptions Preprocessing,
    IReadOnlyList<string> LeftOut,
    IReadOnlyList<RecordingEntry> Recordings)
{
    public const int CurrentVersion = 2;
    public const string FileName = "store.json";

    /// <summary>The counted lines on what became of the source files; version 1 has none.</summary>
    public IReadOnlyList<string> FileCounts { get; init; } = [];

    /// <summary>Whether an earlier release read its source files.</summary>
    public bool IsOutdated => FormatVersion < CurrentVersion;

    public static StoreIndex Read(string folder) => Json.Read<StoreIndex>(Path.Combine(folder, FileName), CurrentVersion);

    /// <summary>The settings on which the stored files depend.</summary>
    public static JsonObject Settings(DataOptions data, PreprocessingOptions preprocessing)
    {
        var reading = Json.ToNode(data).AsObject();
        reading.Remove(Options.Key(nameof(DataOptions.Labels)));
        reading.Remove(Options.Key(nameof(DataOptions.Strict)));
        reading.Remove(Options.Key(nameof(DataOptions.Weights)));
        return new JsonObject { ["data"] = reading, ["preprocessing"] = Json.ToNode(preprocessing) };
    }

    public void Write(string folder) => Json.Write(Path.Combine(folder, FileName), this);
}
