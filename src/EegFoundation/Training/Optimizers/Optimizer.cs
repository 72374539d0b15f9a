using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

/// <summary>
/// Applies an update rule to a task's parameters. It is our own because its whole state must be named tensors, for checkpoints,
/// and its rate and decay functions of the step.
/// </summary>
internal sealed class Optimizer : IDisposable
{
    private readonly TrainingTask task;
    private readonly TrainingOptions options;
    private readonly UpdateRule rule;
    private readonly Slot[] slots;

    // Updates so far of each parameter: one that was frozen starts its bias correction late.
    private readonly Tensor updates;

    public Optimizer(TrainingTask task, TrainingOptions options)
    {
        (this.task, this.options, rule) = (task, options, UpdateRule.For(options));
        slots =
        [
            .. task.named_parameters()
                .Where(entry => entry.parameter.requires_grad)
                .Select(entry => new Slot(
                    entry.name,
                    entry.parameter,
                    [.. rule.Start(entry.parameter).Select(moment => moment.DetachFromDisposeScope())])),
        ];
        updates = zeros(slots.Length, ScalarType.Int64).DetachFromDisposeScope();
    }

    public Dictionary<string, Tensor> State =>
        slots
            .SelectMany(slot => rule.Moments.Zip(slot.Moments, (moment, values) => ($"{moment}.{slot.Name}", values)))
            .Append(("updates", updates))
            .ToDictionary();

    /// <summary>Sums the gradients of the parameters that move at this step over all processes, and returns them.</summary>
    public List<Tensor> SumGradients(TrainingStep step, Communicator communicator)
    {
        if (communicator.Size > 1)
        {
            // A layer that was dropped here may have been used elsewhere.
            var used = communicator.Gather(string.Concat(slots.Select(slot => slot.Parameter.grad is null ? '-' : '+')));
            foreach (
                var (_, slot) in slots
                    .Index()
                    .Where(entry => used[communicator.Rank][entry.Index] == '-' && used.Any(rank => rank[entry.Index] == '+')))
            {
                slot.Parameter.grad = zeros_like(slot.Parameter);
            }
        }

        List<Tensor> gradients = [.. Active(step).Select(entry => entry.Gradient)];
        communicator.Sum(gradients);
        return gradients;
    }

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
            var (name, parameter, moments) = slots[index];
            var inEncoder = name.StartsWith(TrainingTask.EncoderPrefix, StringComparison.Ordinal);
            var decay = parameter.ndim > 1 ? Schedules.WeightDecay(options, step, inEncoder) : 0;
            var update = new ParameterUpdate(rate, decay, ++counts[index]) { ParameterName = name };
            rule.Apply(parameter, gradientScale < 1 ? gradient.mul_(gradientScale) : gradient, moments, update);
        }
    }

    public void Dispose()
    {
        foreach (var tensor in State.Values)
        {
            tensor.Dispose();
        }
    }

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

    private sealed record Slot(string Name, Parameter Parameter, Tensor[] Moments);
}
