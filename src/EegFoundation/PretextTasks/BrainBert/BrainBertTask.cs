using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders.BrainBert;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.BrainBert;

internal sealed class BrainBertTask(BrainBertOptions options, BrainBertEncoder network) : PretextTask(options, network)
{
    private readonly nn.Module<Tensor, Tensor> decoder = options.DecodeSamples
        ? ((ConvolutionEmbedding)network.Embedding).CreateSampleDecoder(network.TokenWidth)
        : network.Embedding.CreateDecoder(network.TokenWidth);

    private BrainBertEncoder Network => (BrainBertEncoder)Encoder;

    /// <summary>
    /// For each sample, the sum and the count of the masked errors, and of those at large values: [batch, 4]. With
    /// <paramref name="countAllLarge"/>, the last count takes in the large values that are not masked.
    /// </summary>
    public static Tensor Sums(Tensor rebuilt, Tensor picture, Tensor masked, double gamma, bool countAllLarge = false)
    {
        var (errors, all) = ((rebuilt - picture).abs(), masked.expand_as(picture));
        var large = picture.abs().gt(gamma);
        var scored = all & large;
        var counted = countAllLarge ? large : scored;
        return stack(
            new[] { errors * all, all, errors * scored, counted }.Select(values => values.flatten(1).sum(dim: 1).@float()),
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
        var (hidden, masked) = Mask(picture, batch.Random);
        return [Sums(decoder.call(Network.Encode(hidden)), picture, masked, options.Gamma, options.CountAllLarge)];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        ContentAware(outputs[0], Network.Embedding.IsSpectrum ? options.Alpha : 0);

    public (Tensor Hidden, Tensor Masked) Mask(Tensor picture, BatchRandom random)
    {
        var rowProbability = options.RowStartProbability ?? options.StartProbability;
        var (inTime, times) = IntervalMask.Apply(
            picture,
            3,
            options.StartProbability,
            options.MaxTimeWidth,
            random,
            options.MinTimeWidth);
        var (hidden, rows) = IntervalMask.Apply(inTime, 2, rowProbability, options.MaxRowWidth, random);
        return (hidden, times | rows);
    }
}
