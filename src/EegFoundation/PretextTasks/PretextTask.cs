using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks;

/// <summary>A self-supervised method. Subclass it, and <see cref="PretextTaskOptions"/> beside it, to add one.</summary>
/// <param name="options">The settings that it is built from.</param>
/// <param name="encoder">The encoder to pretrain; the task owns it.</param>
public abstract class PretextTask(PretextTaskOptions options, Encoder encoder)
    : TrainingTask(Registry.NameOf(options.GetType()), encoder)
{
    /// <summary>The windows that one sample needs; by default one.</summary>
    public virtual WindowRequest Windows => WindowRequest.One(options.WindowS);

    /// <summary>The encoder that becomes the model; by default the trained one.</summary>
    public virtual Encoder Result => Encoder;

    /// <summary>
    /// The loss of a network that gives every window the same output, if there is one. A run stuck at it is warned of.
    /// </summary>
    public virtual double? CollapsedLoss(int batchSize) => null;

    /// <summary>
    /// <see cref="Result"/>'s embedding of one random view, for LiDAR, alignment and uniformity. By default up to half of the
    /// window is masked.
    /// </summary>
    public virtual Tensor EmbedView(Batch batch, int view)
    {
        var mask = TokenMask.Draw(batch.Random, Result.MaskableTokens((int)batch.Signals.shape[2]), 0, 0.5);
        return Result.EmbedMasked([ChannelOf(batch, view).Signals], [mask], batch.Random)[0];
    }

    /// <summary>Pictures of what it has learned, from a few windows.</summary>
    internal virtual IEnumerable<TaskFigure> Figures(Batch batch) => [];

    /// <summary>Scales vectors along the last dimension to length 1, in float32 or better.</summary>
    protected static Tensor Normalize(Tensor vectors) => vectors.UnitRows();

    /// <summary>Runs <paramref name="layer"/> in float32 even under bfloat16, as recurrent layers need.</summary>
    protected static Tensor InFloat32(Tensor input, Func<Tensor, Tensor> layer) => Autocast.Outside(input, layer);

    /// <summary>Refuses an encoder that cannot take a view of this length; <paramref name="view"/> names it.</summary>
    protected void RequireLength(double seconds, string view) =>
        Encoder.CheckLength((int)Math.Round(seconds * Encoder.Input.RateHz), $"{view} of the task '{GetName()}'");

    /// <summary>
    /// The batch as view number <paramref name="view"/> starts from. For an encoder that takes one channel, views take turns
    /// among the channels that were drawn; any other encoder gets the whole montage.
    /// </summary>
    protected internal Batch ChannelOf(Batch batch, int view) =>
        Encoder.Options.TakesOneChannel ? batch.Channel(view % (int)batch.Signals.shape[1]) : batch;
}
