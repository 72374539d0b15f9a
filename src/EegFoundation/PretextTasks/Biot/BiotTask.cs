using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Biot;

/// <summary>
/// BIOT (Yang, Westover and Sun 2023): a thinned view predicts the embedding of the whole window. The loss is CE(softmax(Z Z̃ᵀ
/// / τ), I), for the unit embeddings Z of whole windows and the unit predictions Z̃.
/// </summary>
internal sealed class BiotTask(BiotOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    private readonly Sequential predictor = nn.Sequential(
        nn.Linear(encoder.Width, encoder.Width),
        nn.GELU(),
        nn.Linear(encoder.Width, encoder.Width));

    public override Tensor[] Forward(Batch batch) => [Encoder.Embed(batch.Signals), predictor.call(EmbedView(batch, 0))];

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        InfoNceLoss.Compute(outputs[0], outputs[1], options.Temperature);

    public override double? CollapsedLoss(int batchSize) => Math.Log(batchSize);

    public override Tensor EmbedView(Batch batch, int view)
    {
        var mask = BiotMask.Draw(batch.Random, Encoder, (int)batch.Signals.shape[2]);
        return Encoder.EmbedMasked([Augmentation.ApplyAll(options.Augmentations, batch)], [mask], batch.Random)[0];
    }
}
