using EegFoundation.Datasets;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Evaluation.Regression;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation;

/// <summary>The score of one classifier on the test subjects, with all labels and the first seed.</summary>
/// <param name="Features">What it is built on.</param>
/// <param name="Method">How it was made.</param>
/// <param name="Confusion">Its counts and the metrics from them; empty where labels are numbers.</param>
public sealed record ResultRow(FeatureSource Features, EvaluationMethod Method, ConfusionMatrix Confusion)
{
    /// <summary>The scores of a task with two classes; null for any other.</summary>
    public BinaryScores? Binary { get; init; }

    /// <summary>What was chosen on held-out labels, such as <c>k = 100</c>; empty if nothing was.</summary>
    public string Setting { get; init; } = "";

    /// <summary>The scores where labels are numbers; null for classes.</summary>
    public RegressionScores? Regression { get; init; }

    /// <summary>The name of your own classifier; null for a built-in method.</summary>
    public string? Classifier { get; init; }

    internal Method Identity => new(Method, Classifier);

    internal long Cases => Regression?.Count ?? Confusion.Total;
}

/// <summary>A model's scores beside those of its baselines.</summary>
public sealed class EvaluationResult
{
    internal EvaluationResult(
        IReadOnlyList<string> classes,
        IReadOnlyList<ResultRow> rows,
        EvaluationMethod primary,
        SubjectSplit split,
        IReadOnlyList<string> overlap,
        IReadOnlyList<Study> studies
    ) => (Classes, Rows, Primary, Split, Overlap, Studies) = (classes, rows, primary, split, overlap, studies);

    /// <summary>The classes, in the order of the confusion matrices; none where labels are numbers.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>One row for each pair of features and method.</summary>
    public IReadOnlyList<ResultRow> Rows { get; }

    /// <summary>The method that was fixed beforehand as the headline.</summary>
    public EvaluationMethod Primary { get; }

    /// <summary>The subjects and their parts.</summary>
    public SubjectSplit Split { get; }

    /// <summary>Test subjects that the model was pretrained on; empty unless that was allowed.</summary>
    public IReadOnlyList<string> Overlap { get; }

    /// <summary>Means, intervals and gains: first with all labels, then for each budget and cross-validation.</summary>
    public IReadOnlyList<Study> Studies { get; }

    /// <summary>One sentence on whether pretraining beat the baselines under the primary method, and by how much.</summary>
    public string Verdict => IsNumeric ? RegressionText.Verdict(this) : ResultVerdict.Write(this);

    internal bool IsNumeric => Rows[0].Regression is not null;

    /// <summary>Of several classifiers of the user's own, the first is the primary one.</summary>
    internal Method PrimaryIdentity => Rows.Select(row => row.Identity).FirstOrDefault(method => method.Kind == Primary, Primary);

    /// <summary>Whether it was loaded from a file of release 0.1, whose intervals were too narrow and are left out.</summary>
    internal bool IntervalsWithdrawn { get; init; }

    /// <summary>Reads what <see cref="Save"/> wrote, but not the intervals of release 0.1, which were too narrow.</summary>
    public static EvaluationResult Load(string path) => Json.Read<ResultFile>(path, ResultFile.CurrentVersion).ToResult(path);

    /// <summary>Writes the results as JSON.</summary>
    public void Save(string path) => Json.Write(path, ResultFile.Of(this));

    /// <summary>The results as tables.</summary>
    public override string ToString() => ResultText.Write(this);
}
