using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.SimClr;

/// <summary>SimCLR (Chen et al. 2020): NT-Xent on the projections of two views.</summary>
internal sealed class SimClrTask(SimClrOptions options, Encoder encoder) : TwoViewTask(options, encoder)
{
    private readonly Sequential head = ProjectionHeads.SimClr(encoder.Width, 2 * encoder.Width, encoder.Width);

    public override Tensor[] Forward(Batch batch) => [.. Embed(batch, DrawViews(batch, 0, 1), Encoder).Select(head.call)];

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        NTXentLoss.Compute(outputs[0], outputs[1], options.Temperature);

    public override double? CollapsedLoss(int batchSize) => Math.Log((2 * batchSize) - 1);
}
