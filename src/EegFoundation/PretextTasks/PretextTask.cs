using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Runtime;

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
    /// The batch as view number <paramref name="view"/> starts from. For an encoder that takes one channel, views take turns
    /// among the channels that were drawn; any other encoder gets the whole montage.
    /// </summary>
    protected Batch ChannelOf(Batch batch, int view) =>
        Encoder.Options.TakesOneChannel ? batch.Channel(view % (int)batch.Signals.shape[1]) : batch;
}
