using static TorchSharp.torch;

namespace EegFoundation.Training;

/// <summary>Looks at a run between its steps, and may add to its metrics.</summary>
internal interface ITrainingObserver
{
    /// <summary>The columns that it may fill.</summary>
    IReadOnlyList<string> Columns { get; }

    /// <summary>What checkpoints must keep of it.</summary>
    IEnumerable<KeyValuePair<string, Tensor>> State => [];

    /// <summary>Whether the run should end before its last step.</summary>
    bool IsDone => false;

    /// <summary>
    /// Called after each step, in a dispose scope and without gradients, with that step's <paramref name="values"/>.
    /// </summary>
    void Observe(int stepsDone, Dictionary<string, double> values);
}
