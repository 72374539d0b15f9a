using EegFoundation.Datasets;

namespace EegFoundation.Evaluation.Predicting;

/// <summary>
/// The metadata of <c>classifier.safetensors</c>. <paramref name="Encoder"/> is the checksum of the weights that it was fitted
/// on.
/// </summary>
internal sealed record ClassifierConfig(
    int FormatVersion,
    EvaluationMethod Method,
    LabelOptions Labels,
    EvaluationOptions Options,
    string Encoder)
{
    public const int CurrentVersion = 2;
    public const string FileName = "classifier.safetensors";
    public const string Key = "config";

    /// <summary>Null in format 1.</summary>
    public TrainingRecord? Training { get; init; }
}
