using System.ComponentModel.DataAnnotations;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Knn;
using EegFoundation.Evaluation.LinearProbing;

namespace EegFoundation.Evaluation;

/// <summary>How a model is evaluated (config section <c>evaluation</c>).</summary>
public sealed record EvaluationOptions : IValidatableObject
{
    /// <summary>The methods; kNN and the linear probe by default. Each brings its baselines with it.</summary>
    public IReadOnlyList<EvaluationMethod> Methods { get; init; } = [EvaluationMethod.Knn, EvaluationMethod.Linear];

    /// <summary>
    /// The method whose result is the headline, fixed beforehand; by default, or if it is not run, the first one.
    /// </summary>
    public EvaluationMethod? Primary { get; init; }

    /// <summary>
    /// Whether test subjects may have been pretrained on. By default that is refused; if allowed, the results say so.
    /// </summary>
    public bool AllowOverlap { get; init; }

    /// <summary>Settings of <see cref="EvaluationMethod.Knn"/>.</summary>
    public KnnOptions Knn { get; init; } = new();

    /// <summary>Settings of <see cref="EvaluationMethod.Linear"/>.</summary>
    public LinearProbeOptions Linear { get; init; } = new();

    /// <summary>Settings of <see cref="EvaluationMethod.Finetune"/>; its learning rate is the thesis's 5e-5 by default.</summary>
    public SupervisedOptions Finetune { get; init; } = new() { LearningRate = 5e-5 };

    /// <summary>Settings of <see cref="EvaluationMethod.Supervised"/>.</summary>
    public SupervisedOptions Supervised { get; init; } = new();

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        Methods.Count > 0 ? [] : [new ValidationResult("methods is empty; name at least one.")];
}
