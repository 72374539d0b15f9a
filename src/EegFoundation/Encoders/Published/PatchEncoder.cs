using EegFoundation.Augmentations;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Published;

/// <summary>
/// An encoder whose tokens are consecutive patches of each channel: CBraMod or LaBraM. Samples after the last whole patch are
/// dropped. A task masks with <see cref="Hide"/>, and gives the result to <see cref="Encoder.Tokens"/>.
/// </summary>
public abstract class PatchEncoder : PublishedEncoder
{
    private protected PatchEncoder(PublishedEncoderOptions options, SignalShape input, int patchSamples)
        : base(options, input) => PatchSamples = patchSamples;

    /// <summary>The length of a patch.</summary>
    public int PatchSamples { get; }

    /// <inheritdoc/>
    public sealed override int MinSamples => PatchSamples;

    internal sealed override int Steps(int samples) => samples / PatchSamples;

    /// <summary>[batch, channels, samples] to [batch, channels, patches, samples of a patch].</summary>
    public Tensor Patches(Tensor windows)
    {
        CheckWindows(windows);
        return windows.unfold(2, PatchSamples, PatchSamples);
    }

    /// <summary>The windows with zeros in the patches where <paramref name="masked"/>, [batch, tokens], is true.</summary>
    public Tensor Hide(Tensor windows, Tensor masked) =>
        Patches(windows).masked_fill(masked.unflatten(1, Channels, -1).unsqueeze(3), 0).flatten(2);

    /// <inheritdoc/>
    public override Tensor[] EmbedMasked(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask> masks, BatchRandom random) =>
        EmbedAll([.. views.Zip(masks, (view, mask) => Hide(view, mask.ToTensor(view.device)))]);
}
