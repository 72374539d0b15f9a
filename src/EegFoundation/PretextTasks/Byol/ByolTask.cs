using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Byol;

/// <summary>BYOL (Grill et al. 2020): each view predicts an EMA teacher's projection of the other.</summary>
internal sealed class ByolTask : TwoViewTask
{
    private readonly ByolOptions options;
    private readonly Sequential head;
    private readonly Sequential predictor;
    private readonly Encoder teacher;
    private readonly Sequential teacherHead;

    public ByolTask(ByolOptions options, Encoder encoder)
        : base(options, encoder)
    {
        Sequential Head() => ProjectionHeads.Byol(encoder.Width, 2 * encoder.Width, encoder.Width, options.BatchNorm);
        this.options = options;
        head = Head();
        predictor = PredictionHeads.Byol(encoder.Width, 2 * encoder.Width, options.BatchNorm);
        teacher = MovingAverage.Start(encoder.Copy(), encoder);
        teacherHead = MovingAverage.Start(Head(), head);
    }

    public override bool LooksAcrossBatch => false;

    public override Tensor[] Forward(Batch batch)
    {
        var views = DrawViews(batch, 0, 1);
        return
        [
            .. Embed(batch, views, Encoder).Select(view => predictor.call(head.call(view))),
            .. Embed(batch, views, teacher).Select(teacherHead.call),
        ];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        2 + (2 * NegativeCosineSimilarity.Symmetric(outputs[0], outputs[1], outputs[2], outputs[3]));

    public override void AfterStep(Tensor[] outputs, TrainingStep step)
    {
        MovingAverage.Update(teacher, Encoder, step.Cosine(options.Momentum, 1));
        MovingAverage.Update(teacherHead, head, step.Cosine(options.Momentum, 1));
    }
}
