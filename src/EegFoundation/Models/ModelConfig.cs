using System.Text.Json.Serialization;
using EegFoundation.Datasets;
using EegFoundation.Encoders;
using EegFoundation.Preprocessing;

namespace EegFoundation.Models;

/// <summary>The content of a model's <c>config.json</c>.</summary>
/// <param name="FormatVersion">The version of the model folder's format.</param>
/// <param name="Encoder">Rebuilds the network.</param>
/// <param name="Input">The rate, window and montage that it was built for.</param>
/// <param name="Preprocessing">What is done to a raw file first.</param>
/// <param name="Data">Which channels are read, and the windows that are embedded.</param>
/// <param name="Task">The name of the pretext task, "custom" if its owner trained it, "imported", or null if untrained.</param>
/// <param name="Seed">Gave the initial weights, so that the untrained baseline is this very network before training.</param>
/// <param name="PretrainedOn">The subjects whose signal it or an ancestor has seen.</param>
internal sealed record ModelConfig(
    int FormatVersion,
    EncoderOptions Encoder,
    SignalShape Input,
    PreprocessingOptions Preprocessing,
    DataOptions Data,
    string? Task,
    int Seed,
    IReadOnlyList<string> PretrainedOn)
{
    public const int CurrentVersion = 1;

    /// <summary>The version of a model that has a setting that release 0.1 would overlook.</summary>
    public const int NewestVersion = 2;

    public ModelConfig AsStored() =>
        Encoder.NeedsFormat2 || Preprocessing.NeedsFormat2 || Data.AnyReference || Published is not null
            ? this with { FormatVersion = NewestVersion }
            : this;

    /// <summary>The checkpoint that it or its first ancestor was imported from; null for a model that began here.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Publication? Published { get; init; }

    /// <summary>The hashes of the samples and files of the recordings that it or an ancestor was pretrained on.</summary>
    public IReadOnlyList<string> SignalHashes { get; init; } = [];

    /// <summary>The models that its pretraining went on from, the oldest first.</summary>
    public IReadOnlyList<Ancestor> Ancestors { get; init; } = [];

    internal Ancestor? Parent => Ancestors is [.., var last] ? last : null;
}
