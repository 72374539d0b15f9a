using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders.Published;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.MaskedPatches;

/// <summary>
/// CBraMod's objective (Wang et al. 2025): masked patches x are predicted from the visible ones, under the squared error ‖x̂ −
/// x‖².
/// </summary>
internal sealed class MaskedPatchesTask(MaskedPatchesOptions options, PatchEncoder network) : PretextTask(options, network)
{
    private readonly Linear decoder = nn.Linear(
        network.TokenWidth,
        options.Target == PatchTarget.Signal ? network.PatchSamples : (network.PatchSamples / 2) + 1);

    private PatchEncoder Network => (PatchEncoder)Encoder;

    public override Tensor[] Forward(Batch batch)
    {
        var tokens = Network.MaskableTokens((int)batch.Signals.shape[2]);
        var masked = TokenMask.Draw(batch.Random, tokens, options.MaskRate, options.MaskRate).ToTensor(batch.Signals.device);
        var predicted = decoder.call(Network.Tokens(Network.Hide(batch.Signals, masked)));
        var patches = Network.Patches(batch.Signals).flatten(1, 2);
        var targets = options.Target == PatchTarget.Signal ? patches : MaskedPatchLoss.StandardSpectra(patches);
        return [MaskedPatchLoss.Sums(predicted, targets, masked)];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) => MaskedPatchLoss.Compute(outputs[0]);

    public override double? CollapsedLoss(int batchSize) => options.Target == PatchTarget.Signal ? 1 : null;
}
