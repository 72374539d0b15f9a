using EegFoundation.PretextTasks;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

/// <summary>
/// AdamW over a task's parameters. It is our own because its whole state must be named tensors, for checkpoints, and its rate
/// and decay functions of the step.
/// </summary>
internal sealed class Optimizer : IDisposable
{
    private const double Epsilon = 1e-8;
    private readonly TrainingTask task;
    private readonly TrainingOptions options;
    private readonly Slot[] slots;

    // Updates so far of each parameter: one that was frozen starts its bias correction late.
    private readonly Tensor updates;

    public Optimizer(TrainingTask task, TrainingOptions options)
    {
        (this.task, this.options) = (task, options);
        slots =
        [
            .. task.named_parameters()
                .Where(entry => entry.parameter.requires_grad)
                .Select(entry => new Slot(entry.name, entry.parameter, Zeros(entry.parameter), Zeros(entry.parameter))),
        ];
        updates = zeros(slots.Length, ScalarType.Int64).DetachFromDisposeScope();
    }

    public Dictionary<string, Tensor> State =>
        new([
            KeyValuePair.Create("updates", updates),
            .. slots.Select(slot => KeyValuePair.Create("mean." + slot.Name, slot.Mean)),
            .. slots.Select(slot => KeyValuePair.Create("square." + slot.Name, slot.Square)),
        ]);

    /// <summary>The gradients of the parameters that move at this step.</summary>
    public List<Tensor> Gradients(TrainingStep step) => [.. Active(step).Select(entry => entry.Gradient)];

    /// <summary>
    /// Updates the parameters from their gradients, which are first multiplied by <paramref name="gradientScale"/>.
    /// </summary>
    public void Step(TrainingStep step, double gradientScale)
    {
        using var noGradient = no_grad();
        var rate = Schedules.LearningRate(options, step.Index);
        var counts = updates.data<long>();
        foreach (var (index, gradient) in Active(step))
        {
            using var scope = NewDisposeScope();
            var (_, parameter, mean, square) = slots[index];
            var count = ++counts[index];
            if (parameter.ndim > 1 && options.WeightDecay > 0)
            {
                parameter.mul_(1 - (rate * options.WeightDecay));
            }

            mean.mul_(options.Beta1).add_(gradient, gradientScale * (1 - options.Beta1));
            square.mul_(options.Beta2).addcmul_(gradient, gradient, gradientScale * gradientScale * (1 - options.Beta2));
            var correction = Math.Sqrt(1 - Math.Pow(options.Beta2, count));
            parameter.addcdiv_(
                mean,
                square.sqrt().add_(Epsilon * correction),
                -rate * correction / (1 - Math.Pow(options.Beta1, count)));
        }
    }

    public void Dispose()
    {
        foreach (var tensor in State.Values)
        {
            tensor.Dispose();
        }
    }

    private static Tensor Zeros(Tensor like) => zeros_like(like).DetachFromDisposeScope();

    private IEnumerable<(int Index, Tensor Gradient)> Active(TrainingStep step)
    {
        foreach (var (index, slot) in slots.Index())
        {
            if (!task.IsFrozen(slot.Name, step) && slot.Parameter.grad is { } gradient)
            {
                yield return (index, gradient);
            }
        }
    }

    private sealed record Slot(string Name, Parameter Parameter, Tensor Mean, Tensor Square);
}
