using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Cpc;

internal sealed class CpcTask(CpcOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    private readonly GRU context = nn.GRU(encoder.Width, options.ContextWidth, batchFirst: true);
    private readonly Linear predictors = nn.Linear(
        options.ContextWidth,
        options.PredictedWindows * encoder.Width,
        hasBias: false);

    public override WindowRequest Windows =>
        WindowRequest.Sequence(options.WindowS, options.ContextWindows + options.PredictedWindows);

    /// <summary>
    /// Both are [batch, steps ahead, width]. Samples are drawn at random, so the next ones in the batch are random negatives.
    /// </summary>
    public static Tensor Contrast(Tensor predictions, Tensor targets, int negatives) =>
        InfoNce.FirstIsRight(
            stack(
                Enumerable
                    .Range(0, Candidates(negatives, targets.shape[0]))
                    .Select(shift => (predictions * targets.roll(-shift, 0)).sum(dim: 2)),
                2));

    public override Tensor[] Forward(Batch batch)
    {
        var embeddings = Encoder.EmbedAll([
            .. batch.Windows.Select(window => Augmentation.ApplyAll(options.Augmentations, batch with { Signals = window })),
        ]);
        var summary = Autocast.Outside(stack(embeddings[..options.ContextWindows], 1), past => context.call(past, null).Item2[0]);
        return
        [
            predictors.call(summary).unflatten(1, options.PredictedWindows, -1),
            stack(embeddings[options.ContextWindows..], 1),
        ];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) => Contrast(outputs[0], outputs[1], options.Negatives);

    public override double? CollapsedLoss(int batchSize) => Math.Log(Candidates(options.Negatives, batchSize));

    private static int Candidates(int negatives, long batchSize) => (int)Math.Min(negatives + 1, batchSize);
}
