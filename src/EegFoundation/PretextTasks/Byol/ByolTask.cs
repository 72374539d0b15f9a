using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Byol;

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
        Sequential Head() => Perceptron(options.BatchNorm, encoder.Width, 2 * encoder.Width, encoder.Width);
        (this.options, head, predictor) = (options, Head(), Head());
        teacher = MovingAverage.Start(encoder.Copy(), encoder);
        teacherHead = MovingAverage.Start(Head(), head);
    }

    public override bool LooksAcrossBatch => false;

    public override Tensor[] Forward(Batch batch)
    {
        var views = Draw(batch, 0, 1);
        return
        [
            .. Embed(batch, views, Encoder).Select(view => predictor.call(head.call(view))),
            .. Embed(batch, views, teacher).Select(teacherHead.call),
        ];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) => 2 - (2 * CrossedCosine.Mean(outputs));

    public override void AfterStep(Tensor[] outputs, TrainingStep step)
    {
        MovingAverage.Update(teacher, Encoder, step.Cosine(options.Momentum, 1));
        MovingAverage.Update(teacherHead, head, step.Cosine(options.Momentum, 1));
    }
}
