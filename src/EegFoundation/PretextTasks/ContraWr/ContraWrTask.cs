using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.ContraWr;

/// <summary>
/// ContraWR (Yang et al. 2023, figure 1): a view is nearer to its partner than to an average of the batch.
/// <see cref="ContraWrLoss"/> gives the formula.
/// </summary>
internal sealed class ContraWrTask : PretextTask
{
    private readonly ContraWrOptions options;
    private readonly Sequential head;
    private readonly Encoder teacher;
    private readonly Sequential teacherHead;

    public ContraWrTask(ContraWrOptions options, Encoder encoder)
        : base(options, encoder)
    {
        Sequential Projector() => ProjectionHeads.SimClr(encoder.Width, encoder.Width, encoder.Width);
        this.options = options;
        head = Projector();
        teacher = MovingAverage.Start(encoder.Copy(), encoder);
        teacherHead = MovingAverage.Start(Projector(), head);
    }

    public override WindowRequest Windows => base.Windows with { ChannelsPerSample = 2 };

    public override Tensor[] Forward(Batch batch)
    {
        var anchors = head.call(EmbedView(batch, 0));
        var positives = teacherHead.call(teacher.Embed(View(batch, 1)));
        return [anchors, positives];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) => ContraWrLoss.Compute(outputs[0], outputs[1], options);

    public override void AfterStep(Tensor[] outputs, TrainingStep step)
    {
        MovingAverage.Update(teacher, Encoder, options.Momentum);
        MovingAverage.Update(teacherHead, head, options.Momentum);
    }

    public override double? CollapsedLoss(int batchSize) => options.World == WorldRepresentation.Nearest ? null : options.Margin;

    public override Tensor EmbedView(Batch batch, int view) => Encoder.Embed(View(batch, view));

    private Tensor View(Batch batch, int view) => Augmentation.ApplyAll(options.Augmentations, ChannelOf(batch, view));
}
