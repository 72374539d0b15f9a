namespace EegFoundation.Evaluation.Metrics;

/// <summary>A score that studies report, under its key in <c>results.json</c>. It is NaN where undefined.</summary>
internal record Metric<T>(string Key, Func<T, double> Of, double Lowest, double Highest);

/// <summary>A score of classes. None is above 1.</summary>
internal sealed record Metric(string Key, Func<ConfusionMatrix, double> Of, double Lowest = 0)
    : Metric<ConfusionMatrix>(Key, Of, Lowest, 1)
{
    public static Metric Accuracy { get; } = new("accuracy", matrix => matrix.Accuracy);

    public static Metric BalancedAccuracy { get; } = new("balanced_accuracy", matrix => matrix.BalancedAccuracy);

    public static Metric Kappa { get; } = new("kappa", matrix => matrix.Kappa, Lowest: -1);

    public static Metric MacroF1 { get; } = new("macro_f1", matrix => matrix.MacroF1);

    public static string F1Key(string className) => $"f1_{className}";

    public static List<Metric> All(IReadOnlyList<string> classes) =>
        [
            Accuracy,
            BalancedAccuracy,
            Kappa,
            MacroF1,
            .. classes.Select((name, label) => new Metric(F1Key(name), matrix => matrix.F1[label])),
        ];
}
