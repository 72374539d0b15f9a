using EegFoundation.Runtime;
using EegFoundation.Training;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.FineTuning;

/// <summary>Keeps the weights with the best κ on the validation subjects, and ends a run that no longer gains.</summary>
internal sealed class EarlyStopping(ClassificationTask task, SupervisedOptions options, Func<double> measure) : ITrainingObserver
{
    private const string Column = "validation_kappa";
    private const int Score = 0,
        Step = 1,
        Misses = 2;
    private readonly Dictionary<string, Tensor> best = task.state_dict()
        .ToDictionary(entry => entry.Key, entry => entry.Value.detach().clone());

    // In a tensor, so that checkpoints hold it. Any κ beats the first score.
    private readonly Tensor record = tensor(new double[] { -2, 0, 0 });

    public IReadOnlyList<string> Columns => [Column];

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
        values[Column] = measure();
        if (values[Column] > kept[Score])
        {
            (kept[Score], kept[Step], kept[Misses]) = (values[Column], stepsDone, 0);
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
