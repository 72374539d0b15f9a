using EegFoundation.Runtime;
using EegFoundation.Training;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.FineTuning;

/// <summary>
/// Keeps the weights with the best κ or RMSE on the validation subjects, and ends a run that no longer gains.
/// <c>measure</c> gives κ, or minus the RMSE.
/// </summary>
internal sealed class EarlyStopping(ClassificationTask task, SupervisedOptions options, Func<double> measure) : ITrainingObserver
{
    private const int Score = 0,
        Step = 1,
        Misses = 2;
    private readonly Dictionary<string, Tensor> best = task.state_dict()
        .ToDictionary(entry => entry.Key, entry => entry.Value.detach().clone());

    // In a tensor, so that checkpoints hold it. Anything beats the first score.
    private readonly Tensor record = tensor(new double[] { double.MinValue, 0, 0 });

    public IReadOnlyList<string> Columns => [Column];

    private string Column => task.IsNumeric ? "validation_rmse" : "validation_kappa";

    public IEnumerable<KeyValuePair<string, Tensor>> State =>
        TensorState.Prefixed("best.", best).Append(new(nameof(record), record));

    public bool IsDone => record.data<double>()[Misses] >= options.Patience;

    public void Observe(int stepsDone, Dictionary<string, double> values)
    {
        if (!Schedules.IsDue(stepsDone, options.Steps, options.Validations))
        {
            return;
        }

        var kept = record.data<double>();
        var merit = measure();
        values[Column] = task.IsNumeric ? -merit : merit;
        if (merit > kept[Score])
        {
            (kept[Score], kept[Step], kept[Misses]) = (merit, stepsDone, 0);
            TensorState.Copy(task.state_dict(), best, Column);
        }
        else
        {
            kept[Misses]++;
        }
    }

    /// <summary>Puts the best weights back, and gives their step.</summary>
    public int Restore()
    {
        TensorState.Copy(best, task.state_dict(), Column);
        return (int)record.data<double>()[Step];
    }
}
