using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Cpc;

/// <summary>
/// Contrastive predictive coding (van den Oord et al. 2018), on windows as in Banville et al. 2021. A GRU sums up the past as
/// c, and InfoNCE on the scores hᵀ Wₖ c picks out the embedding h that lies k windows ahead.
/// </summary>
internal sealed class CpcTask(CpcOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    private readonly GRU context = nn.GRU(encoder.Width, options.ContextWidth, batchFirst: true);
    private readonly Linear predictors = nn.Linear(
        options.ContextWidth,
        options.PredictedWindows * encoder.Width,
        hasBias: false);

    public override WindowRequest Windows =>
        WindowRequest.Sequence(options.WindowS, options.ContextWindows + options.PredictedWindows);

    public override Tensor[] Forward(Batch batch)
    {
        Tensor Augment(Tensor window) => Augmentation.ApplyAll(options.Augmentations, batch with { Signals = window });
        var embeddings = Encoder.EmbedAll([.. batch.Windows.Select(Augment)]);
        var past = stack(embeddings[..options.ContextWindows], 1);
        var summary = InFloat32(past, LastState);
        var predictions = predictors.call(summary).unflatten(1, options.PredictedWindows, -1);
        var future = stack(embeddings[options.ContextWindows..], 1);
        return [predictions, future];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        CpcLoss.Compute(outputs[0], outputs[1], options.Negatives);

    public override double? CollapsedLoss(int batchSize) => Math.Log(Math.Min(options.Negatives + 1, batchSize));

    private Tensor LastState(Tensor past)
    {
        var (_, lastByLayer) = context.call(past, null);
        return lastByLayer[0];
    }
}
