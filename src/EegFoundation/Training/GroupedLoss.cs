using EegFoundation.Datasets.Windows;
using EegFoundation.PretextTasks;
using static TorchSharp.torch;

namespace EegFoundation.Training;

internal static class GroupedLoss
{
    /// <summary>
    /// The loss of a whole batch. With <paramref name="groups"/>, a task that looks across the batch is shown one group at a
    /// time, so that all it compares a window with has the same recording's fingerprint.
    /// </summary>
    public static Tensor Of(TrainingTask task, Tensor[] outputs, TrainingStep step, BatchGroups? groups)
    {
        if (groups is not { Count: > 1 } || !task.LooksAcrossBatch)
        {
            return task.Loss(outputs, step);
        }

        var shares = new List<Tensor>();
        foreach (var (first, size) in groups.Places)
        {
            var rows = Array.ConvertAll(outputs, output => output.narrow(0, first, size));
            shares.Add(task.Loss(rows, step) * ((double)size / groups.BatchSize));
        }

        return stack(shares).sum();
    }
}
