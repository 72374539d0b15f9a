using EegFoundation.Encoders.Published;
using EegFoundation.Preprocessing;

namespace EegFoundation.Models.Importing;

/// <summary>What is known of one published model beyond its network: its checkpoints' layouts, and how it was fed.</summary>
internal abstract class PublishedModel
{
    public const int RateHz = 200;

    /// <summary>The 10-20 system, in the order of Temple University's files.</summary>
    protected static readonly string[] TenTwenty = "FP1 FP2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T7 T8 P7 P8 FZ CZ PZ".Split(' ');

    /// <summary>No filter and no limit on amplitude. Flat stretches are still left out, since they hold no signal.</summary>
    protected static readonly PreprocessingOptions Resampled = new()
    {
        RateHz = RateHz,
        HighPassHz = null,
        LowPassHz = null,
        NotchesHz = [],
        Clip = null,
        RejectAboveUv = null,
    };

    public abstract string Name { get; }

    public abstract PreprocessingOptions Preprocessing { get; }

    /// <summary>The length of the windows that the authors give it, or less where the table of times is short.</summary>
    public abstract int WindowSamples(PublishedEncoderOptions encoder);

    /// <summary>Our name for a tensor of either layout; null if it has none.</summary>
    public abstract string? Ours(string key);

    /// <summary>The authors' keys that resemble no other, by which a missing one is named.</summary>
    public virtual IReadOnlyList<string> LoneKeys => [];

    /// <summary>Whether a tensor of either layout plays no part in the features.</summary>
    public abstract bool IsUnused(string key);

    /// <summary>Our names of the tensors that a checkpoint may lack, though only all together.</summary>
    public virtual bool MayLack(string name) => false;

    /// <summary>The encoder whose sizes the tensors have.</summary>
    public abstract PublishedEncoderOptions Encoder(MatchedTensors tensors, Action<string> warn);

    public virtual IReadOnlyList<string> Montage(MatchedTensors tensors) => TenTwenty;

    /// <summary>What the authors say that the checkpoint at <paramref name="path"/> was pretrained on.</summary>
    public abstract IReadOnlyList<string> Corpora(MatchedTensors tensors, string path);
}
