using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.SimClr;

/// <summary>
/// SimCLR (Chen et al. 2020): NT-Xent on the projections of two views. <see cref="NTXentLoss"/> gives the formula.
/// </summary>
internal sealed class SimClrTask(SimClrOptions options, Encoder encoder) : TwoViewTask(options, encoder)
{
    private readonly Sequential head = ProjectionHeads.SimClr(encoder.Width, 2 * encoder.Width, encoder.Width);

    public override Tensor[] Forward(Batch batch)
    {
        var views = DrawViews(batch, 0, 1);
        var embeddings = Embed(batch, views, Encoder);
        return [head.call(embeddings[0]), head.call(embeddings[1])];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        NTXentLoss.Compute(outputs[0], outputs[1], options.Temperature);

    public override double? CollapsedLoss(int batchSize) => Math.Log((2 * batchSize) - 1);
}
