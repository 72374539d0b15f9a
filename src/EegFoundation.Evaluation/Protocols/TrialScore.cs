using EegFoundation.Evaluation.Metrics;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>What is kept of one classifier's answers in one trial. It is small, and can travel between ranks as JSON.</summary>
/// <param name="Counts">For classes, each test subject's confusion matrix.</param>
/// <param name="Errors">For numbers, each test subject's errors.</param>
/// <param name="Setting">What was chosen on held-out labels.</param>
internal sealed record TrialScore(
    Dictionary<string, IReadOnlyList<IReadOnlyList<long>>> Counts,
    IReadOnlyDictionary<string, ErrorSums> Errors,
    string Setting)
{
    public BinaryScores? Binary { get; init; }

    public RegressionScores? Regression { get; init; }

    /// <summary>Only a trial that gives the results' <paramref name="rows"/> needs the scores over all subjects.</summary>
    public static TrialScore Of(Outcome outcome, bool rows) =>
        outcome.ClassCount == 0
            ? new([], outcome.ErrorsBySubject(), outcome.Setting) { Regression = rows ? outcome.Errors.Scores : null }
            : new(
                outcome.BySubject().ToDictionary(subject => subject.Key, subject => subject.Value.Counts),
                new Dictionary<string, ErrorSums>(),
                outcome.Setting)
            {
                Binary = rows ? outcome.Binary : null,
            };

    public IReadOnlyDictionary<string, ConfusionMatrix> BySubject() =>
        Counts.ToDictionary(subject => subject.Key, subject => ConfusionMatrix.FromCounts(subject.Value));

    public ResultRow ToRow(Contender contender) =>
        new(contender.Source, contender.Method.Kind, Counts.Count == 0 ? ConfusionMatrix.Empty : Pooled())
        {
            Classifier = contender.Method.Classifier,
            Regression = Regression,
            Binary = Binary,
            Setting = Setting,
        };

    private ConfusionMatrix Pooled() => ConfusionMatrix.Sum(BySubject().Values);
}
