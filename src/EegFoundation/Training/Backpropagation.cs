using EegFoundation.Datasets.Windows;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Training;

/// <summary>
/// The gradient of one step. A loss that looks across the batch always sees all of it, through the communicator; under
/// micro-batches that takes two passes, one for the outputs and one that carries their gradients back (gradient caching).
/// </summary>
/// <param name="task">What is trained.</param>
/// <param name="communicator">The processes that share the batch.</param>
/// <param name="parts">This process's micro-batches, as places in its share.</param>
/// <param name="forward">Gives a micro-batch's outputs; a second call repeats the first, dropout included.</param>
internal sealed class Backpropagation(
    TrainingTask task,
    Communicator communicator,
    IReadOnlyList<Range> parts,
    Func<Range, Tensor[]> forward)
{
    /// <summary>Runs the last backward pass, and whatever else may go on during it.</summary>
    public Action<Action> RunLast { get; init; } = backward => backward();

    /// <summary>The groups within which a loss looks across the batch; null for the whole of it.</summary>
    public BatchGroups? Groups { get; init; }

    /// <summary>Sums the gradients over the processes; without it, each keeps its own share.</summary>
    public GradientExchange? Exchange { get; init; }

    private int LocalCount => parts[^1].End.Value;

    /// <summary>
    /// Adds this process's share to the parameters' gradients. Returns the loss and the outputs of the whole batch.
    /// </summary>
    public (Tensor Loss, Tensor[] Outputs) Run(TrainingStep step) => task.LooksAcrossBatch ? Cached(step) : Accumulated(step);

    private (Tensor, Tensor[]) Accumulated(TrainingStep step)
    {
        var results = parts
            .Select(part =>
            {
                using var scope = NewDisposeScope();
                var outputs = ForwardWithGraph(part);
                var loss = task.Loss(outputs, step) * ((double)Count(part) / LocalCount / communicator.Size);
                Backward(part, [loss], [ones_like(loss)]);
                return Keep([loss, .. outputs]);
            })
            .ToList();
        var total = stack(results.Select(result => result[0])).sum();
        communicator.Sum([total]);
        return (total, Gather([.. results.Select(result => result[1..])]));
    }

    private (Tensor, Tensor[]) Cached(TrainingStep step)
    {
        var withGraph = parts.Count == 1 ? ForwardWithGraph(parts[0]) : null;
        var whole = Gather(withGraph is null ? [.. parts.Select(ForwardWithoutGraph)] : [withGraph]);
        foreach (var (index, output) in whole.Index())
        {
            output.requires_grad = withGraph?[index].requires_grad ?? output.is_floating_point();
        }

        // Every process computes this same loss, so each adds only its share to parameters that the loss uses itself.
        var loss = GroupedLoss.Of(task, whole, step, Groups);
        (loss / communicator.Size).backward();
        foreach (var part in parts)
        {
            using var scope = NewDisposeScope();
            var first = (communicator.Rank * LocalCount) + part.Start.Value;
            var pairs = (withGraph ?? ForwardWithGraph(part))
                .Zip(whole, (output, leaf) =>
                    (Output: output, Gradient: leaf.grad?.narrow(0, first, Count(part)).mul(communicator.Size)))
                .Where(pair => pair.Output.requires_grad && pair.Gradient is not null)
                .ToList();
            Backward(part, [.. pairs.Select(pair => pair.Output)], [.. pairs.Select(pair => pair.Gradient!)]);
        }

        return (loss.detach(), [.. whole.Select(output => output.detach())]);
    }

    private void Backward(Range part, Tensor[] outputs, Tensor[] gradients)
    {
        if (!part.Equals(parts[^1]))
        {
            autograd.backward(outputs, gradients);
        }
        else if (Exchange is null)
        {
            RunLast(() => autograd.backward(outputs, gradients));
        }
        else
        {
            RunLast(() => Exchange.Backward(outputs, gradients));
        }
    }

    private Tensor[] ForwardWithGraph(Range part) =>
        Exchange is not null && part.Equals(parts[^1]) ? Exchange.Forward(() => forward(part)) : forward(part);

    private Tensor[] ForwardWithoutGraph(Range part)
    {
        using var noGradient = no_grad();
        using var scope = NewDisposeScope();
        return Keep(forward(part));
    }

    private Tensor[] Gather(IReadOnlyList<Tensor[]> byPart) =>
        [
            .. byPart[0]
                .Select(
                    (only, index) =>
                        communicator.Gather(byPart.Count == 1 ? only : cat([.. byPart.Select(outputs => outputs[index])]))),
        ];

    private static Tensor[] Keep(Tensor[] tensors) => [.. tensors.Select(tensor => tensor.detach().MoveToOuterDisposeScope())];

    private static int Count(Range part) => part.End.Value - part.Start.Value;
}
