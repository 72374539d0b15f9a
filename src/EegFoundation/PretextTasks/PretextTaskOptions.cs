using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders;
using EegFoundation.Runtime;

namespace EegFoundation.PretextTasks;

/// <summary>The settings of a pretext task (config section <c>task</c>). A subclass is found by name in configs.</summary>
public abstract record PretextTaskOptions
{
    /// <summary>
    /// The length of a pretraining window in seconds; 30 by default. It need not be that of the labelled windows.
    /// </summary>
    [Range(0.01, 86400)]
    public double WindowS { get; init; } = 30;

    /// <summary>
    /// Builds the task around <paramref name="encoder"/>, or refuses the pairing by name. The caller disposes it.
    /// </summary>
    public PretextTask Build(Encoder encoder)
    {
        Options.Validate(this, "task");
        encoder.CheckLength(
            (int)Math.Round(WindowS * encoder.Input.RateHz),
            $"the window of the task '{Registry.NameOf(GetType())}'");
        var task = Create(encoder);
        task.RegisterFields();
        return task;
    }

    /// <summary>The settings for grouped batches, under which a task must not compare a window with other batches.</summary>
    internal virtual PretextTaskOptions ForGroups() => this;

    /// <summary>
    /// Calls the task's constructor. It throws an <see cref="EegFoundationException"/> for an encoder that it cannot use.
    /// </summary>
    protected abstract PretextTask Create(Encoder encoder);

    /// <summary>The encoder as the one kind that a task can use, which configs call <paramref name="name"/>.</summary>
    protected T Require<T>(Encoder encoder, string name)
        where T : Encoder => encoder as T ?? throw new EegFoundationException(
            $"The task '{Registry.NameOf(GetType())}' needs the encoder '{name}', not '{encoder.GetName()}'.");
}
