using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Byol;

/// <summary>
/// BYOL (Grill et al. 2020): each view predicts an EMA teacher's projection of the other. The loss is 2 − 2 cos(prediction,
/// projection), averaged over both orders of the views.
/// </summary>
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
        var predictions = Array.ConvertAll(Embed(batch, views, Encoder), view => predictor.call(head.call(view)));
        var targets = Array.ConvertAll(Embed(batch, views, teacher), teacherHead.call);
        return [.. predictions, .. targets];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        2 + (2 * NegativeCosineSimilarity.Symmetric(outputs[0], outputs[1], outputs[2], outputs[3]));

    public override void AfterStep(Tensor[] outputs, TrainingStep step)
    {
        MovingAverage.Update(teacher, Encoder, step.Cosine(options.Momentum, 1));
        MovingAverage.Update(teacherHead, head, step.Cosine(options.Momentum, 1));
    }
}
