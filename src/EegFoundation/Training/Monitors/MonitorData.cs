using EegFoundation.Datasets.Windows;

namespace EegFoundation.Training.Monitors;

/// <summary>
/// The same <c>monitors.windows</c> windows at every measurement, in batches that the encoder takes as they are. A batch, and
/// every tensor made while it is the current one, is disposed when the loop moves on. No test subject is among them.
/// </summary>
/// <param name="pretraining">Windows of the subjects that are pretrained on.</param>
/// <param name="validation">Windows of the validation subjects; null if there are none.</param>
/// <param name="stepsDone">The steps that the run has done.</param>
public sealed class MonitorData(IEnumerable<Batch> pretraining, IEnumerable<Batch>? validation, int stepsDone)
{
    /// <summary>Windows of the subjects that are pretrained on.</summary>
    public IEnumerable<Batch> Pretraining => pretraining;

    /// <summary>Windows of the validation subjects; null if there are none.</summary>
    public IEnumerable<Batch>? Validation => validation;

    /// <summary>The steps that the run has done.</summary>
    public int StepsDone => stepsDone;
}
