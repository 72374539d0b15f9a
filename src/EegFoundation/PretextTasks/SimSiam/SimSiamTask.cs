using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.SimSiam;

internal sealed class SimSiamTask(SimSiamOptions options, Encoder encoder) : TwoViewTask(options, encoder)
{
    private readonly Sequential? head = options.Projector
        ? nn.Sequential(
            Perceptron(batchNorm: true, encoder.Width, 2 * encoder.Width, 2 * encoder.Width, encoder.Width),
            nn.BatchNorm1d(encoder.Width))
        : null;
    private readonly Sequential predictor = Perceptron(batchNorm: true, encoder.Width, (encoder.Width + 1) / 2, encoder.Width);

    public override bool LooksAcrossBatch => false;

    public override Tensor[] Forward(Batch batch)
    {
        var projections = Embed(batch, Draw(batch, 0, 1), Encoder).Select(view => head?.call(view) ?? view).ToList();
        return [.. projections.Select(predictor.call), .. projections];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) => -CrossedCosine.Mean(outputs);
}
