using EegFoundation.PretextTasks;

namespace EegFoundation.Training;

/// <summary>
/// The course of the learning rate after the warm-up. A subclass is its own options, and is found by name in
/// <c>training.schedule</c>. It depends on the step alone, so that a run resumes exactly.
/// </summary>
public abstract record LearningRateSchedule
{
    /// <summary>
    /// What <c>learning_rate</c> is multiplied by, 0 or more. <paramref name="progress"/> counts the steps after the warm-up.
    /// </summary>
    public abstract double Factor(TrainingStep progress);
}
