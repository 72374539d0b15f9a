using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders.BrainBert;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.BrainBert;

internal sealed class BrainBertTask(BrainBertOptions options, BrainBertEncoder network) : PretextTask(options, network)
{
    private readonly nn.Module<Tensor, Tensor> decoder = network.Embedding.CreateDecoder(network.Width);

    private BrainBertEncoder Network => (BrainBertEncoder)Encoder;

    /// <summary>For each sample, the sum and the count of the masked errors, and of those at large values: [batch, 4].</summary>
    public static Tensor Sums(Tensor rebuilt, Tensor picture, Tensor masked, double gamma)
    {
        var (errors, all) = ((rebuilt - picture).abs(), masked.expand_as(picture));
        var large = all & picture.abs().gt(gamma);
        return stack(
            new[] { errors * all, all, errors * large, large }.Select(values => values.flatten(1).sum(dim: 1).@float()),
            1);
    }

    /// <summary>The means are over the masked values of the whole batch; one over none is 0.</summary>
    public static Tensor ContentAware(Tensor sums, double alpha)
    {
        var total = sums.sum(dim: 0);
        return (total[0] / total[1].clamp_min(1)) + (alpha * total[2] / total[3].clamp_min(1));
    }

    public override Tensor[] Forward(Batch batch)
    {
        var picture = Network.Embedding.Picture(batch.Signals); // [batch, planes, rows, time]
        var (inTime, times) = IntervalMask.Apply(picture, 3, options.StartProbability, options.MaxTimeWidth, batch.Random);
        var (hidden, rows) = IntervalMask.Apply(inTime, 2, options.StartProbability, options.MaxRowWidth, batch.Random);
        return [Sums(decoder.call(Network.Encode(hidden)), picture, times | rows, options.Gamma)];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        ContentAware(outputs[0], Network.Embedding.IsSpectrum ? options.Alpha : 0);
}
