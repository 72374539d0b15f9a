using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Biot;

internal sealed class BiotTask(BiotOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    private readonly Sequential predictor = nn.Sequential(
        nn.Linear(encoder.Width, encoder.Width),
        nn.GELU(),
        nn.Linear(encoder.Width, encoder.Width));

    /// <summary>Each channel keeps between half and all but one of its tokens.</summary>
    public static TokenMask Thin(BatchRandom random, int channels, int tokens) =>
        new(
            channels * tokens,
            [
                .. random
                    .PerSample()
                    .Select(sample =>
                        Enumerable
                            .Range(0, channels)
                            .SelectMany(channel =>
                                sample
                                    .Permutation(tokens)
                                    .Take(Math.Max(1, (tokens / 2) + sample.Next((tokens + 1) / 2)))
                                    .Order()
                                    .Select(token => (channel * tokens) + token))
                            .ToArray()),
            ]);

    public override Tensor[] Forward(Batch batch) => [Encoder.Embed(batch.Signals), predictor.call(EmbedView(batch, 0))];

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        InfoNce.OneWay(outputs[0], outputs[1], options.Temperature);

    public override double? CollapsedLoss(int batchSize) => Math.Log(batchSize);

    public override Tensor EmbedView(Batch batch, int view)
    {
        var mask = Thin(
            batch.Random,
            Encoder.TokensAtATime,
            Encoder.MaskableTokens((int)batch.Signals.shape[2]) / Encoder.TokensAtATime);
        return Encoder.EmbedMasked([Augmentation.ApplyAll(options.Augmentations, batch)], [mask], batch.Random)[0];
    }
}
