using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Contrastive;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.SimClr;

internal sealed class SimClrTask(SimClrOptions options, Encoder encoder) : TwoViewTask(options, encoder)
{
    private readonly Sequential head = Perceptron(batchNorm: false, encoder.Width, 2 * encoder.Width, encoder.Width);

    public override Tensor[] Forward(Batch batch) => [.. Embed(batch, Draw(batch, 0, 1), Encoder).Select(head.call)];

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        InfoNce.AmongBothViews(outputs[0], outputs[1], options.Temperature);

    public override double? CollapsedLoss(int batchSize) => Math.Log((2 * batchSize) - 1);
}
