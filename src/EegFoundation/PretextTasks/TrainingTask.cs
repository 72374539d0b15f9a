using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks;

/// <summary>
/// What the trainer trains: an encoder, what sits on it, and a loss. Modules, parameters and tensors in a subclass's fields are
/// registered for it, and so are moved, saved and resumed. Every call runs in a dispose scope of the trainer's.
/// </summary>
public abstract class TrainingTask : nn.Module
{
    internal const string EncoderPrefix = "encoder.";

    // A field of this name, since TorchSharp names modules after their fields.
    private readonly Encoder encoder;

    private protected TrainingTask(string name, Encoder encoder)
        : base(name) => this.encoder = encoder;

    /// <summary>The encoder that is trained.</summary>
    public Encoder Encoder => encoder;

    /// <summary>
    /// Whether a sample's loss depends on the other samples, as with negatives; true by default. If not, the loss must be a
    /// mean over samples, and micro-batches need one pass instead of two.
    /// </summary>
    public virtual bool LooksAcrossBatch => true;

    /// <summary>
    /// Builds the views and runs the networks. Each result has one row a sample, and depends on that sample alone. It may be
    /// called for parts of a batch, and twice, so it changes no state.
    /// </summary>
    public abstract Tensor[] Forward(Batch batch);

    /// <summary>
    /// The scalar loss, from the results of <see cref="Forward"/> for the whole batch, or for one group of a grouped batch.
    /// </summary>
    public abstract Tensor Loss(Tensor[] outputs, TrainingStep step);

    /// <summary>Runs after the optimiser, without gradients: the place for an EMA update or a queue.</summary>
    public virtual void AfterStep(Tensor[] outputs, TrainingStep step)
    {
    }

    /// <summary>Whether the parameter called <paramref name="name"/> is left as it is at this step; by default none is.</summary>
    public virtual bool IsFrozen(string name, TrainingStep step) => false;

    internal void RegisterFields() => RegisterComponents();
}
