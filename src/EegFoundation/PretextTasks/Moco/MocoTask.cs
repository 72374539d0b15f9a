using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Moco;

/// <summary>
/// MoCo (He et al. 2020): InfoNCE against a queue of an EMA teacher's keys. For a query q, the loss is −log(exp(q · k⁺ / τ) / Σ
/// exp(q · k / τ)), where k runs over its own key k⁺ and the queue. In grouped batches the group's other keys take the
/// queue's place, as the batch's do in MoCo v3 (Chen et al. 2021).
/// </summary>
internal sealed class MocoTask : TwoViewTask
{
    private readonly MocoOptions options;
    private readonly Sequential head;
    private readonly Encoder teacher;
    private readonly Sequential teacherHead;
    private readonly Tensor? queue; // [keys, width], unit rows, the newest last

    public MocoTask(MocoOptions options, Encoder encoder)
        : base(options, encoder)
    {
        Sequential Projector() => ProjectionHeads.SimClr(encoder.Width, 2 * encoder.Width, encoder.Width);
        this.options = options;
        head = Projector();
        teacher = MovingAverage.Start(encoder.Copy(), encoder);
        teacherHead = MovingAverage.Start(Projector(), head);
        queue = options.HasQueue ? Normalize(randn(options.QueueSize, encoder.Width)) : null;
    }

    // No sample of this batch changes the negatives in a queue.
    public override bool LooksAcrossBatch => queue is null;

    public override Tensor[] Forward(Batch batch)
    {
        var queries = head.call(EmbedView(batch, 0));
        var keys = teacherHead.call(Embed(batch, DrawViews(batch, 1), teacher)[0]);
        return [queries, keys];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        queue is null
            ? InfoNceLoss.Compute(outputs[0], outputs[1].detach(), options.Temperature)
            : InfoNceLoss.WithQueue(outputs[0], outputs[1], queue, options.Temperature);

    public override void AfterStep(Tensor[] outputs, TrainingStep step)
    {
        if (queue is not null)
        {
            var withNewKeys = cat([queue, Normalize(outputs[1])]);
            queue.copy_(withNewKeys.narrow(0, -options.QueueSize, options.QueueSize));
        }

        MovingAverage.Update(teacher, Encoder, options.Momentum);
        MovingAverage.Update(teacherHead, head, options.Momentum);
    }

    public override double? CollapsedLoss(int batchSize) => Math.Log(queue is null ? batchSize : options.QueueSize + 1);
}
