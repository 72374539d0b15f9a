using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Losses;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.SeqClr;

/// <summary>
/// SeqCLR (Mohsenvand et al. 2020, section 2.3 and figure 1A): NT-Xent on two augmented views of one channel.
/// <see cref="NTXentLoss"/> gives the formula.
/// </summary>
internal sealed class SeqClrTask(SeqClrOptions options, Encoder encoder) : PretextTask(options, encoder)
{
    private const int ProjectionWidth = 32;
    private readonly nn.Module<Tensor, Tensor> projector =
        ProjectionHeads.SeqClr(encoder.TokenWidth, options.ProjectorWidth, ProjectionWidth);

    public override WindowRequest Windows => base.Windows with { Recombine = options.Recombine };

    public override Tensor[] Forward(Batch batch)
    {
        var bothViews = cat([View(batch), View(batch)]);
        var projections = projector.call(Encoder.TokensOverTime(bothViews));
        return projections.chunk(2);
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        NTXentLoss.Compute(outputs[0], outputs[1], options.Temperature);

    public override double? CollapsedLoss(int batchSize) => Math.Log((2 * batchSize) - 1);

    public override Tensor EmbedView(Batch batch, int view) => Encoder.Embed(View(batch));

    private Tensor View(Batch batch) => Augmentation.ApplyAll(options.Augmentations, batch);
}
