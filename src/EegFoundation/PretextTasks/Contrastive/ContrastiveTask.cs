using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Contrastive;

internal sealed class ContrastiveTask(ContrastiveOptions options, Encoder encoder) : TwoViewTask(options, encoder)
{
    private readonly Sequential head = nn.Sequential(
        nn.Linear(encoder.Width, encoder.Width),
        nn.GELU(),
        nn.Linear(encoder.Width, encoder.Width));

    public override Tensor[] Forward(Batch batch) => [.. Embed(batch, Draw(batch, 0, 1), Encoder).Select(head.call)];

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        InfoNce.Symmetric(outputs[0], outputs[1], options.Temperature);

    public override double? CollapsedLoss(int batchSize) => Math.Log(batchSize);
}
