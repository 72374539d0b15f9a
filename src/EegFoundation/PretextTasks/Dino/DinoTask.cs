using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Dino;

internal sealed class DinoTask : PretextTask
{
    private const double CenterMomentum = 0.9;
    private readonly DinoOptions options;
    private readonly DinoHead head;
    private readonly Encoder teacher;
    private readonly DinoHead teacherHead;
    private readonly Tensor? center;

    public DinoTask(DinoOptions options, Encoder encoder)
        : base(options, encoder)
    {
        this.options = options;
        head = new DinoHead(encoder.Width, options);
        teacher = MovingAverage.Start(encoder.Copy(), encoder);
        teacherHead = MovingAverage.Start(new DinoHead(encoder.Width, options), head);
        center = options.Centering == DinoCentering.Mean ? zeros(options.Prototypes) : null;
    }

    public override WindowRequest Windows => base.Windows with { ChannelsPerSample = 2 };

    public override Encoder Result => teacher;

    public override bool LooksAcrossBatch => center is null;

    // The teacher drops nothing out, but its batch norm follows the global crops, which are most like whole windows.
    public override void train(bool train = true)
    {
        base.train(train);
        teacher.eval();
        foreach (var norm in teacher.modules().OfType<BatchNorm>())
        {
            norm.train(train);
        }
    }

    // The prototypes are applied in the loss, so that only narrow vectors are kept for the whole batch.
    public override Tensor[] Forward(Batch batch)
    {
        var crops = Enumerable.Range(0, options.GlobalCrops + options.LocalCrops).Select(view => Crop(batch, view)).ToArray();
        TokenMask Mask(Tensor crop) =>
            TokenMask.Draw(batch.Random, Encoder.MaskableTokens((int)crop.shape[2]), 0, options.MaxMaskRate);
        var embeddings =
            options.MaxMaskRate > 0 ? Encoder.EmbedMasked(crops, [.. crops.Select(Mask)], batch.Random) : Encoder.EmbedAll(crops);
        var student = head.Project(stack(embeddings, 1)); // [batch, views, bottleneck]
        using var noGradient = no_grad();
        return [student, teacherHead.Project(stack(teacher.EmbedAll(crops[..options.GlobalCrops]), 1))];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step)
    {
        var logits = teacherHead.Logits(outputs[1].detach());
        var temperature = step.Ramp(options.TeacherTemperature, options.FinalTeacherTemperature, options.TemperatureWarmupShare);
        var targets = center is null ? DinoLoss.Sinkhorn(logits, temperature) : DinoLoss.Centered(logits, center, temperature);
        return DinoLoss.CrossEntropy(head.Logits(outputs[0]), targets, options.StudentTemperature);
    }

    public override void AfterStep(Tensor[] outputs, TrainingStep step)
    {
        center?.mul_(CenterMomentum).add_(teacherHead.Logits(outputs[1].mean([0, 1])), 1 - CenterMomentum);
        var momentum = step.Cosine(options.Momentum, 1);
        MovingAverage.Update(teacher, Encoder, momentum);
        MovingAverage.Update(teacherHead, head, momentum);
    }

    public override bool IsFrozen(string name, TrainingStep step) =>
        step.Share < options.FrozenPrototypesShare && name == $"{nameof(head)}.{DinoHead.PrototypesName}";

    public override double? CollapsedLoss(int batchSize) => Math.Log(options.Prototypes);

    public override Tensor EmbedView(Batch batch, int view) => teacher.Embed(Crop(batch, view % 2));

    private Tensor Crop(Batch batch, int view)
    {
        var lengths = view < options.GlobalCrops ? options.GlobalLengthsS : options.LocalLengthsS;
        var length = (long)Math.Round(lengths[batch.Random.Shared().Next(lengths.Count)] * batch.RateHz);
        var source = ChannelOf(batch, view);
        var crop = Crops.Take(source.Signals, batch.Random.Integers(0, source.Signals.shape[2] - length), length);
        return Augmentation.ApplyAll(options.Augmentations, source with { Signals = crop });
    }
}
