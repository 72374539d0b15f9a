using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Dino;

/// <summary>
/// DINO (Caron et al. 2021; for EEG, the Beacon Biosignals thesis, section 6.1.2 and figure 14): a student that sees all crops
/// matches an EMA teacher that sees the global ones. <see cref="DinoLoss"/> gives the formula. For a variation, derive from it
/// and from <see cref="DinoOptions"/>, and override what differs.
/// </summary>
public class DinoTask : PretextTask
{
    private const double CenterMomentum = 0.9;
    private readonly DinoOptions options;
    private readonly DinoProjectionHead head;
    private readonly Encoder teacher;
    private readonly DinoProjectionHead teacherHead;
    private readonly Tensor? center;

    /// <summary>The task around <paramref name="encoder"/>, the student, which it owns.</summary>
    public DinoTask(DinoOptions options, Encoder encoder)
        : base(options, encoder)
    {
        foreach (var seconds in options.GlobalLengthsS.Concat(options.LocalLengthsS))
        {
            RequireLength(seconds, "a crop");
        }

        DinoProjectionHead NewHead() => new(encoder.Width, options.HiddenWidth, options.BottleneckWidth, options.Prototypes);
        this.options = options;
        head = NewHead();
        teacher = MovingAverage.Start(encoder.Copy(), encoder);
        teacherHead = MovingAverage.Start(NewHead(), head);
        center = options.Centering == DinoCentering.Mean ? zeros(options.Prototypes) : null;
    }

    /// <inheritdoc/>
    public override WindowRequest Windows => base.Windows with { ChannelsPerSample = 2 };

    /// <summary>The teacher.</summary>
    public override Encoder Result => teacher;

    /// <inheritdoc/>
    public override bool LooksAcrossBatch => center is null;

    /// <summary>The student's head.</summary>
    protected DinoProjectionHead Head => head;

    /// <summary>The teacher's head.</summary>
    protected DinoProjectionHead TeacherHead => teacherHead;

    /// <summary>
    /// The teacher drops nothing out, but its batch norm follows the global crops, which are most like whole windows.
    /// </summary>
    public override void train(bool train = true)
    {
        base.train(train);
        teacher.eval();
        foreach (var norm in teacher.modules().OfType<BatchNorm>())
        {
            norm.train(train);
        }
    }

    /// <summary>
    /// The student's unit projections of all crops, the global ones first, and then the teacher's of the global ones: each
    /// <c>[batch, crops, bottleneck]</c>. The prototypes are applied in the loss, so that only narrow vectors are kept.
    /// </summary>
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

    /// <inheritdoc/>
    public override Tensor Loss(Tensor[] outputs, TrainingStep step)
    {
        var targets = TeacherTargets(teacherHead.Logits(outputs[1].detach()), step);
        return DinoLoss.Compute(head.Logits(outputs[0]), targets, options.StudentTemperature);
    }

    /// <inheritdoc/>
    public override void AfterStep(Tensor[] outputs, TrainingStep step)
    {
        center?.mul_(CenterMomentum).add_(teacherHead.Logits(outputs[1].mean([0, 1])), 1 - CenterMomentum);
        var momentum = step.Cosine(options.Momentum, 1);
        MovingAverage.Update(teacher, Encoder, momentum);
        MovingAverage.Update(teacherHead, head, momentum);
    }

    /// <inheritdoc/>
    public override bool IsFrozen(string name, TrainingStep step) =>
        step.Share < options.FrozenPrototypesShare && name == $"{nameof(head)}.{DinoProjectionHead.PrototypesName}";

    /// <inheritdoc/>
    public override double? CollapsedLoss(int batchSize) => Math.Log(options.Prototypes);

    /// <inheritdoc/>
    public override Tensor EmbedView(Batch batch, int view) => teacher.Embed(Crop(batch, view % 2));

    /// <summary>The distributions that the student must match, from the teacher's <c>[batch, crops, prototypes]</c>.</summary>
    protected virtual Tensor TeacherTargets(Tensor logits, TrainingStep step)
    {
        var temperature = step.Ramp(options.TeacherTemperature, options.FinalTeacherTemperature, options.TemperatureWarmupShare);
        return center is null ? DinoLoss.Sinkhorn(logits, temperature) : DinoLoss.Centered(logits, center, temperature);
    }

    /// <summary>The augmented signals of crop number <paramref name="view"/>; the global crops come first.</summary>
    protected virtual Tensor Crop(Batch batch, int view)
    {
        var lengths = view < options.GlobalCrops ? options.GlobalLengthsS : options.LocalLengthsS;
        var lengthS = lengths[batch.Random.Shared().Next(lengths.Count)];
        return Augmentation.ApplyAll(options.Augmentations, Crops.Random(ChannelOf(batch, view), lengthS));
    }
}
