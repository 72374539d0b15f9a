using EegFoundation.Augmentations;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Published;

/// <summary>An encoder whose tokens are consecutive patches of each channel. Samples after the last whole patch are dropped.</summary>
internal abstract class PatchEncoder(PublishedEncoderOptions options, SignalShape input, int patchSamples)
    : PublishedEncoder(options, input)
{
    public int PatchSamples => patchSamples;

    public sealed override int MinSamples => patchSamples;

    public sealed override int Steps(int samples) => samples / patchSamples;

    /// <summary>[batch, channels, samples] to [batch, channels, patches, samples of a patch].</summary>
    public Tensor Patches(Tensor windows)
    {
        CheckWindows(windows);
        return windows.unfold(2, patchSamples, patchSamples);
    }

    /// <summary>The windows with zeros in the patches where <paramref name="masked"/>, [batch, tokens], is true.</summary>
    public Tensor Hide(Tensor windows, Tensor masked) =>
        Patches(windows).masked_fill(masked.unflatten(1, Channels, -1).unsqueeze(3), 0).flatten(2);

    public sealed override Tensor[] EmbedMasked(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask> masks, BatchRandom random) =>
        EmbedAll([.. views.Zip(masks, (view, mask) => Hide(view, mask.ToTensor(view.device)))]);
}
