using EegFoundation.Evaluation.Metrics;
using static System.FormattableString;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>What differs between the trials of a study.</summary>
public enum StudyKind
{
    /// <summary>All training labels, with each seed.</summary>
    AllLabels,

    /// <summary>The labels of a number of recordings, drawn with each seed.</summary>
    Recordings,

    /// <summary>The labels of a number of subjects, drawn with each seed.</summary>
    Subjects,

    /// <summary>A share of the labelled windows, drawn with each seed.</summary>
    Share,

    /// <summary>Each fold of subjects is tested in turn.</summary>
    Folds,

    /// <summary>Each data set is tested in turn.</summary>
    Datasets,
}

/// <summary>One protocol's trials, summarised.</summary>
/// <param name="Kind">The protocol.</param>
/// <param name="Amount">The label budget, where there is one.</param>
/// <param name="Trials">Each trial's name, such as its seed or the data set left out.</param>
/// <param name="Rows">One for each pair of features and method.</param>
public sealed record Study(StudyKind Kind, double? Amount, IReadOnlyList<string> Trials, IReadOnlyList<StudyRow> Rows)
{
    /// <summary>Whether training subjects are tested too.</summary>
    internal bool CrossValidates => Kind is StudyKind.Folds or StudyKind.Datasets;

    /// <summary>Whether its one trial is the one that the result's rows come from.</summary>
    internal bool RepeatsRows => Kind == StudyKind.AllLabels && Trials.Count == 1;

    internal string Title =>
        Kind switch
        {
            StudyKind.AllLabels => "all labels",
            StudyKind.Share => Invariant($"{100 * Amount:0.###}% of the labels"),
            StudyKind.Folds => $"{Trials.Count} folds",
            StudyKind.Datasets => "one data set left out",
            _ => $"labels of {Amount} {(Kind == StudyKind.Subjects ? "subject" : "recording")}{(Amount == 1 ? "" : "s")}",
        };
}

/// <summary>One classifier over the trials of a study.</summary>
/// <param name="Features">What it is built on.</param>
/// <param name="Method">How it was made.</param>
/// <param name="Scores">
/// Its <c>accuracy</c>, <c>balanced_accuracy</c>, <c>kappa</c> and <c>macro_f1</c>, and each class's F1, as in <c>f1_REM</c>.
/// For numbers, its <c>mae</c>, <c>rmse</c> and, where that is defined, <c>r2</c>.
/// </param>
/// <param name="Gains">
/// The paired difference in each of those: of pretrained features from each baseline, and of training from scratch from the eye
/// channels.
/// </param>
public sealed record StudyRow(
    FeatureSource Features,
    EvaluationMethod Method,
    IReadOnlyDictionary<string, Estimate> Scores,
    IReadOnlyDictionary<FeatureSource, IReadOnlyDictionary<string, Estimate>> Gains)
{
    /// <summary>The classes that occur in the test subjects' labels, and that it predicted in no trial.</summary>
    public IReadOnlyList<string> NeverPredicted { get; init; } = [];

    /// <summary>The name of your own classifier; null for a built-in method.</summary>
    public string? Classifier { get; init; }

    internal Method Identity => new(Method, Classifier);

    internal double Mean(Metric metric) => Scores[metric.Key].Mean;
}
