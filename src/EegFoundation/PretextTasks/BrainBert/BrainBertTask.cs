using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders.BrainBert;
using EegFoundation.PretextTasks.Losses;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.BrainBert;

/// <summary>BrainBERT (Wang et al. 2023; Jäger 2023, section 4.5, equations 4.1 to 4.3): masked intervals are rebuilt.</summary>
internal sealed class BrainBertTask(BrainBertOptions options, BrainBertEncoder network) : PretextTask(options, network)
{
    private readonly nn.Module<Tensor, Tensor> decoder =
        options.DecodeSamples ? network.CreateSampleDecoder() : network.CreateDecoder();

    private BrainBertEncoder Network => (BrainBertEncoder)Encoder;

    public override Tensor[] Forward(Batch batch)
    {
        var picture = Network.Picture(batch.Signals); // [batch, planes, rows, time]
        var (hidden, masked) = Mask(picture, batch.Random);
        var rebuilt = decoder.call(Network.Encode(hidden));
        return [ContentAwareLoss.Sums(rebuilt, picture, masked, options.Gamma, options.CountAllLarge)];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        ContentAwareLoss.Compute(outputs[0], Network.IsSpectrum ? options.Alpha : 0);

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
