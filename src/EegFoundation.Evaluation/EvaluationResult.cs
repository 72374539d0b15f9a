using System.Text.Json.Nodes;
using EegFoundation.Datasets;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Evaluation;

/// <summary>The score of one classifier on the test subjects.</summary>
/// <param name="Features">What it is built on.</param>
/// <param name="Method">How it was made.</param>
/// <param name="Confusion">Its counts and the metrics from them.</param>
public sealed record ResultRow(FeatureSource Features, EvaluationMethod Method, ConfusionMatrix Confusion);

/// <summary>A model's scores beside those of its baselines.</summary>
public sealed class EvaluationResult
{
    internal const string FileName = "results.json";
    private const int FormatVersion = 1;

    internal EvaluationResult(
        IReadOnlyList<string> classes,
        IReadOnlyList<ResultRow> rows,
        EvaluationMethod primary,
        SubjectSplit split,
        IReadOnlyList<string> overlap) => (Classes, Rows, Primary, Split, Overlap) = (classes, rows, primary, split, overlap);

    /// <summary>The classes, in the order of the confusion matrices.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>One row for each pair of features and method.</summary>
    public IReadOnlyList<ResultRow> Rows { get; }

    /// <summary>The method that was fixed beforehand as the headline.</summary>
    public EvaluationMethod Primary { get; }

    /// <summary>The subjects and their parts.</summary>
    public SubjectSplit Split { get; }

    /// <summary>Test subjects that the model was pretrained on; empty unless that was allowed.</summary>
    public IReadOnlyList<string> Overlap { get; }

    /// <summary>Writes the results as JSON.</summary>
    public void Save(string path) =>
        Json.Write(
            path,
            new JsonObject
            {
                ["format_version"] = FormatVersion,
                ["classes"] = Json.ToNode(Classes),
                ["primary"] = Json.ToNode(Primary),
                ["split"] = new JsonObject
                {
                    ["train"] = Json.ToNode(Split.Train),
                    ["validation"] = Json.ToNode(Split.Validation),
                    ["test"] = Json.ToNode(Split.Test),
                },
                ["test_subjects_in_pretraining"] = Json.ToNode(Overlap),
                ["rows"] = new JsonArray([.. Rows.Select(ToJson)]),
            });

    /// <summary>The results as a table.</summary>
    public override string ToString()
    {
        static string Name<T>(T value) => Json.ToNode(value).ToString();
        var lines = Rows.Select(row =>
            Invariant($"{Name(row.Features),-11} {Name(row.Method),-11} {row.Confusion.Accuracy,8:0.000} ")
            + Invariant(
                $"{row.Confusion.BalancedAccuracy,9:0.000} {row.Confusion.Kappa,7:0.000} {row.Confusion.MacroF1,9:0.000}"));
        return string.Join(
            '\n',
            [
                $"{"features", -11} {"method", -11} {"accuracy", 8} {"balanced", 9} {"kappa", 7} {"macro F1", 9}",
                .. lines,
                $"{Rows[0].Confusion.Total} test windows; subjects: {Split.Test.Count} tested, {Split.Train.Count} with labels for training"
                    + (Overlap.Count > 0 ? $"; pretrained on the test subjects {string.Join(", ", Overlap)}" : ""),
            ]);
    }

    private JsonObject ToJson(ResultRow row) =>
        new()
        {
            ["features"] = Json.ToNode(row.Features),
            ["method"] = Json.ToNode(row.Method),
            ["accuracy"] = row.Confusion.Accuracy,
            ["balanced_accuracy"] = row.Confusion.BalancedAccuracy,
            ["kappa"] = row.Confusion.Kappa,
            ["macro_f1"] = row.Confusion.MacroF1,
            ["f1"] = Json.ToNode(Classes.Zip(row.Confusion.F1).ToDictionary()),
            ["confusion"] = Json.ToNode(row.Confusion.Counts),
        };
}
