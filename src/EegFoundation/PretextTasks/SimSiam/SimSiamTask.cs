using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.SimSiam;

/// <summary>
/// SimSiam (Chen and He 2021): each view predicts the other's projection, which gets no gradient. The loss is −(cos(p₁, z₂) +
/// cos(p₂, z₁)) / 2, for predictions p and projections z.
/// </summary>
internal sealed class SimSiamTask(SimSiamOptions options, Encoder encoder) : TwoViewTask(options, encoder)
{
    private readonly Sequential? head = options.Projector
        ? ProjectionHeads.SimSiam(encoder.Width, 2 * encoder.Width, encoder.Width)
        : null;
    private readonly Sequential predictor = PredictionHeads.SimSiam(encoder.Width, (encoder.Width + 1) / 2);

    public override bool LooksAcrossBatch => false;

    public override Tensor[] Forward(Batch batch)
    {
        var projections = Embed(batch, DrawViews(batch, 0, 1), Encoder).Select(view => head?.call(view) ?? view).ToList();
        return [.. projections.Select(predictor.call), .. projections];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        NegativeCosineSimilarity.Symmetric(outputs[0], outputs[1], outputs[2], outputs[3]);
}
