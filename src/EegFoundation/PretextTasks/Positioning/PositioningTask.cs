using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Positioning;

/// <summary>
/// Relative positioning and temporal shuffling (Banville et al. 2021; the first also in the Beacon Biosignals thesis, section
/// 5.2). For embeddings h and h′ and a label y of ±1, the loss is log(1 + exp(−y (wᵀ |h − h′| + w₀))).
/// </summary>
internal sealed class PositioningTask(PositioningOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    private readonly Sequential head = nn.Sequential(nn.Dropout(options.Dropout), nn.Linear(options.Pairs * encoder.Width, 1));

    public override WindowRequest Windows =>
        options.Pairs == 1
            ? WindowRequest.Pair(options.WindowS, options.NearS, options.FarS)
            : WindowRequest.Triple(options.WindowS, options.NearS, options.FarS);

    public override bool LooksAcrossBatch => false;

    public override Tensor[] Forward(Batch batch)
    {
        Tensor Augment(Tensor window) => Augmentation.ApplyAll(options.Augmentations, batch with { Signals = window });
        var embeddings = Encoder.EmbedAll([.. batch.Windows.Select(Augment)]);
        return [Score(embeddings), batch.Targets];
    }

    /// <summary>How close the windows seem, as a logit from the differences of neighbouring embeddings: [batch].</summary>
    public Tensor Score(Tensor[] embeddings)
    {
        var differences = embeddings.Zip(embeddings.Skip(1), (first, second) => (first - second).abs());
        return head.call(cat([.. differences], 1)).squeeze(1);
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        nn.functional.binary_cross_entropy_with_logits(outputs[0], outputs[1].to(outputs[0].dtype));

    public override double? CollapsedLoss(int batchSize) => Math.Log(2);
}
