using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.RelativePositioning;

internal sealed class RelativePositioningTask(RelativePositioningOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    private readonly Sequential head = nn.Sequential(nn.Dropout(options.Dropout), nn.Linear(encoder.Width, 1));

    public override WindowRequest Windows => WindowRequest.Pair(options.WindowS, options.NearS, options.FarS);

    public override bool LooksAcrossBatch => false;

    public override Tensor[] Forward(Batch batch)
    {
        var embeddings = Encoder.EmbedAll(
            [.. batch.Windows.Select(window => Augmentation.ApplyAll(options.Augmentations, batch with { Signals = window }))]);
        return [Score(embeddings[0], embeddings[1]), batch.Targets];
    }

    /// <summary>How close two embeddings' windows seem, as a logit: [batch].</summary>
    public Tensor Score(Tensor first, Tensor second) => head.call((first - second).abs()).squeeze(1);

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        nn.functional.binary_cross_entropy_with_logits(outputs[0], outputs[1].to(outputs[0].dtype));

    public override double? CollapsedLoss(int batchSize) => Math.Log(2);
}
