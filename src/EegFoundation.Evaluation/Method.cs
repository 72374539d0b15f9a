using EegFoundation.Runtime;

namespace EegFoundation.Evaluation;

/// <summary>A built-in method, or one of <see cref="EvaluationOptions.Classifiers"/> by its name.</summary>
internal readonly record struct Method(EvaluationMethod Kind, string? Classifier = null)
{
    public static implicit operator Method(EvaluationMethod kind) => new(kind);

    public override string ToString() => Classifier ?? Json.ToNode(Kind).ToString();
}
