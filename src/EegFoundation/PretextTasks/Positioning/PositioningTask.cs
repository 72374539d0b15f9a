using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Positioning;

/// <summary>Relative positioning and temporal shuffling (Banville et al. 2021), under the logistic loss.</summary>
internal sealed class PositioningTask(PositioningOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    private readonly Sequential head = nn.Sequential(nn.Dropout(options.Dropout), nn.Linear(options.Pairs * encoder.Width, 1));

    public override WindowRequest Windows =>
        options.Pairs == 1
            ? WindowRequest.Pair(options.WindowS, options.NearS, options.FarS)
            : WindowRequest.Triple(options.WindowS, options.NearS, options.FarS);

    public override bool LooksAcrossBatch => false;

    public override Tensor[] Forward(Batch batch) =>
        [
            Score(
                Encoder.EmbedAll([
                    .. batch.Windows.Select(window =>
                        Augmentation.ApplyAll(options.Augmentations, batch with { Signals = window })),
                ])),
            batch.Targets,
        ];

    /// <summary>How close the windows seem, as a logit from the differences of neighbouring embeddings: [batch].</summary>
    public Tensor Score(Tensor[] embeddings) =>
        head.call(cat([.. embeddings.Zip(embeddings.Skip(1), (first, second) => (first - second).abs())], 1)).squeeze(1);

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        nn.functional.binary_cross_entropy_with_logits(outputs[0], outputs[1].to(outputs[0].dtype));

    public override double? CollapsedLoss(int batchSize) => Math.Log(2);
}
