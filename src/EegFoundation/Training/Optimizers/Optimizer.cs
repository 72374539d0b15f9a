using EegFoundation.PretextTasks;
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
    private readonly FlatWeights? flat;

    // Updates so far of each parameter: one that was frozen starts its bias correction late.
    private readonly Tensor updates;

    public Optimizer(TrainingTask task, TrainingOptions options)
    {
        this.task = task;
        this.options = options;
        rule = UpdateRule.For(options);
        var trained = task.named_parameters().Where(entry => entry.parameter.requires_grad).ToList();
        var joinable = rule.IsElementwise ? Joinable(trained) : [];
        flat = joinable.Count > 0 ? new FlatWeights(joinable.ConvertAll(entry => entry.Parameter), rule.Moments.Count) : null;
        slots = [.. trained.Select((entry, index) =>
        {
            var place = joinable.FindIndex(other => other.Name == entry.name);
            var moments = place < 0 ? rule.Start(entry.parameter) : flat!.MomentsOf(place, entry.parameter);
            Array.ForEach(moments, moment => moment.DetachFromDisposeScope());
            return new Slot(index, entry.name, entry.parameter, moments, place < 0 ? null : place);
        })];
        updates = zeros(slots.Length, ScalarType.Int64).DetachFromDisposeScope();
    }

    public Dictionary<string, Tensor> State =>
        slots
            .SelectMany(slot => rule.Moments.Zip(slot.Moments, (moment, values) => ($"{moment}.{slot.Name}", values)))
            .Append(("updates", updates))
            .ToDictionary();

    /// <summary>The parameters that may move at this step.</summary>
    public List<Parameter> Unfrozen(TrainingStep step) =>
        [.. slots.Where(slot => !task.IsFrozen(slot.Name, step)).Select(slot => slot.Parameter)];

    /// <summary>The step's updates, in the caller's dispose scope: one for each parameter with a gradient, or fewer.</summary>
    public List<Move> Plan(TrainingStep step)
    {
        using var noGradient = no_grad();
        var rate = Schedules.LearningRate(options, step.Index);
        var counts = updates.data<long>();
        var runs = new List<(List<Slot> Slots, List<Tensor> Gradients, ParameterUpdate Update)>();
        foreach (var slot in slots.OrderBy(slot => slot.Place))
        {
            if (task.IsFrozen(slot.Name, step) || slot.Parameter.grad is not { } gradient)
            {
                continue;
            }

            var decay = slot.Parameter.ndim > 1 ? Schedules.WeightDecay(options, step, IsInEncoder(slot.Name)) : 0;
            var update = new ParameterUpdate(rate, decay, counts[slot.Index] + 1);
            var followsLast = runs is [.., var last] && last.Slots[^1].Place + 1 == (slot.Place ?? -1) && last.Update == update;
            if (!followsLast)
            {
                runs.Add(([], [], update));
            }

            runs[^1].Slots.Add(slot);
            runs[^1].Gradients.Add(gradient);
        }

        return runs.ConvertAll(run =>
        {
            var first = run.Slots[0];
            var (weights, gradient, moments) = run.Slots.Count > 1
                ? flat!.Join(first.Place!.Value, run.Gradients)
                : (first.Parameter, run.Gradients[0], first.Moments);
            var update = run.Update with { ParameterName = first.Name };
            return new Move(weights, gradient, moments, update, run.Slots.ConvertAll(slot => slot.Index));
        });
    }

    /// <summary>Makes the updates, whose gradients are first multiplied by <paramref name="gradientScale"/>.</summary>
    public void Step(IReadOnlyList<Move> moves, double gradientScale)
    {
        using var noGradient = no_grad();
        var counts = updates.data<long>();
        foreach (var (weights, gradient, moments, update, moved) in moves)
        {
            using var scope = NewDisposeScope();
            rule.ApplyInPlace(weights, gradientScale < 1 ? gradient.mul_(gradientScale) : gradient, moments, update);
            moved.ForEach(index => counts[index] = update.Count);
        }
    }

    public void Dispose()
    {
        foreach (var tensor in State.Values)
        {
            tensor.Dispose();
        }

        flat?.Dispose();
    }

    private static bool IsInEncoder(string name) => name.StartsWith(TrainingTask.EncoderPrefix, StringComparison.Ordinal);

    // Those with one decay come together. The CPU gains nothing, and cuDNN keeps recurrent weights in a buffer of its own.
    private List<(string Name, Parameter Parameter)> Joinable(List<(string Name, Parameter Parameter)> trained)
    {
        var recurrent = task.named_modules().Where(entry => entry.module is LSTM or GRU or RNN).ToList();
        return
        [
            .. trained
                .Where(entry => entry.Parameter is { is_cuda: true, dtype: ScalarType.Float32 })
                .Where(entry => entry.Parameter.is_contiguous())
                .Where(entry => !recurrent.Any(layer => entry.Name.StartsWith($"{layer.name}.", StringComparison.Ordinal)))
                .OrderBy(entry => (entry.Parameter.ndim > 1, IsInEncoder(entry.Name))),
        ];
    }

    /// <summary>One call of the rule, for the parameters with these numbers.</summary>
    public sealed record Move(Tensor Weights, Tensor Gradient, Tensor[] Moments, ParameterUpdate Update, List<int> Moved);

    // The place is that in the flat buffer, if it lies there.
    private sealed record Slot(int Index, string Name, Parameter Parameter, Tensor[] Moments, int? Place);
}
