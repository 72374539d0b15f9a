using System.Text;
using EegFoundation.Datasets;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Models;
using EegFoundation.Runtime;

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

    public static ClassifierConfig Parse(string path, IReadOnlyDictionary<string, string> metadata) =>
        Json.Parse<ClassifierConfig>(path, () => Encoding.UTF8.GetBytes(metadata.GetValueOrDefault(Key, "{}")), CurrentVersion);

    /// <summary>Whether the folder's classifier has an encoder of its own, which was trained on labels.</summary>
    public static bool HasOwnEncoder(string folder)
    {
        var path = Path.Combine(EegModel.Locate(folder), FileName);
        if (!File.Exists(path))
        {
            return false;
        }

        using var file = SafeTensors.Read(path);
        return !FrozenMethods.IsFrozen(Parse(path, file.Metadata).Method);
    }
}
