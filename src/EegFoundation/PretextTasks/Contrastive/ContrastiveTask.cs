using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Contrastive;

internal sealed class ContrastiveTask(ContrastiveOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    private readonly Sequential head = nn.Sequential(
        nn.Linear(encoder.Width, encoder.Width),
        nn.GELU(),
        nn.Linear(encoder.Width, encoder.Width));

    public override WindowRequest Windows => base.Windows with { ChannelsPerSample = 2 };

    public override Tensor[] Forward(Batch batch)
    {
        Tensor[] views = [View(batch, 0), View(batch, 1)];
        return
        [
            .. Encoder.EmbedMasked(views, [Mask(batch), Mask(batch)], batch.Random).Select(embedding => head.call(embedding)),
        ];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        InfoNce.Symmetric(outputs[0], outputs[1], options.Temperature);

    public override double? CollapsedLoss(int batchSize) => Math.Log(batchSize);

    public override Tensor EmbedView(Batch batch, int view) =>
        Encoder.EmbedMasked([View(batch, view)], [Mask(batch)], batch.Random)[0];

    private Tensor View(Batch batch, int view) => Augmentation.ApplyAll(options.Augmentations, ChannelOf(batch, view));

    private TokenMask Mask(Batch batch) =>
        TokenMask.Draw(
            batch.Random,
            Encoder.MaskableTokens((int)batch.Signals.shape[^1]),
            options.MinMaskRate,
            options.MaxMaskRate);
}
