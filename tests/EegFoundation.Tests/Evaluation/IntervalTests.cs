using EegFoundation.Evaluation.Metrics;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Evaluation;

public sealed class IntervalTests(ITestOutputHelper output)
{
    private static readonly Reference Expected = Reference.Load("Evaluation/interval_reference.json");

    [Fact]
    public void Intervals_are_those_of_SciPy_and_repeated_seeds_do_not_narrow_them()
    {
        var (ours, theirs) = (new SubjectScores([Answers("ours")]), new SubjectScores([Answers("theirs")]));

        AssertInterval("accuracy", ours.Score(Metric.Accuracy));
        AssertInterval("accuracy_gain", ours.GainOver(theirs, Metric.Accuracy));
        AssertInterval("kappa", ours.Score(Metric.Kappa));
        AssertInterval("kappa_gain", ours.GainOver(theirs, Metric.Kappa));
        AssertInterval("macro_f1", ours.Score(Metric.MacroF1));
        AssertInterval("accuracy", new SubjectScores([Answers("ours"), Answers("ours")]).Score(Metric.Accuracy));
    }

    [Fact]
    public void Folds_of_one_subject_give_the_t_interval_of_the_folds()
    {
        var folds = new SubjectScores([.. Answers("ours").Chunk(1).Select(fold => fold.ToDictionary())]);
        AssertInterval("kappa_of_single_folds", folds.Score(Metric.Kappa));
    }

    [Fact]
    public void An_interval_needs_three_subjects_and_stays_in_the_range_of_its_score()
    {
        Assert.Equal("0.700", new SubjectScores([Hits(90, 50)]).Score(Metric.Accuracy).ToString());
        Assert.Equal("0.500 [0.000, 1.000]", new SubjectScores([Hits(90, 50, 10)]).Score(Metric.Accuracy).ToString());
        Assert.Equal("0.000 [-1.000, 1.000]", new SubjectScores([Hits(90, 50, 10)]).Score(Metric.Kappa).ToString());
    }

    // Subjects differ in their number of windows, in their accuracy and in their gain. The truth is a large population's score.
    [Theory]
    [InlineData(3, 1)]
    [InlineData(5, 1)]
    [InlineData(12, 1)]
    [InlineData(12, 4)]
    public void Intervals_cover_the_truth_95_times_in_100(int subjects, int folds)
    {
        const int Studies = 1000;
        var random = new RandomSource(subjects);
        var population = Simulate(random, subjects: 10_000, folds: 1);
        Func<(SubjectScores Ours, SubjectScores Theirs), Estimate>[] estimates =
        [
            study => study.Ours.Score(Metric.Accuracy),
            study => study.Ours.Score(Metric.MacroF1),
            study => study.Ours.GainOver(study.Theirs, Metric.Accuracy),
            study => study.Ours.GainOver(study.Theirs, Metric.Kappa),
        ];
        var studies = Enumerable.Range(0, Studies).Select(_ => Simulate(random, subjects, folds)).ToList();

        foreach (var estimate in estimates)
        {
            var truth = estimate(population).Mean;
            var coverage = studies.Select(estimate).Count(found => found.Low <= truth && truth <= found.High) / (double)Studies;
            output.WriteLine($"{subjects} subjects in {folds} folds: {coverage}");
            Assert.InRange(coverage, 0.925, 0.98);
        }
    }

    private static (SubjectScores Ours, SubjectScores Theirs) Simulate(RandomSource random, int subjects, int folds)
    {
        static ConfusionMatrix Night(int windows, double accuracy)
        {
            var (common, rare) = (windows * 3 / 4, windows / 4);
            var (commonHits, rareHits) = ((long)(common * accuracy), (long)(rare * accuracy));
            return ConfusionMatrix.FromCounts([[commonHits, common - commonHits], [rare - rareHits, rareHits]]);
        }

        var nights = new List<(string Subject, ConfusionMatrix Ours, ConfusionMatrix Theirs)>();
        for (var subject = 0; subject < subjects; subject++)
        {
            var windows = 600 + random.Next(600);
            var (accuracy, gain) = (0.7 + (0.05 * random.Normal()), 0.03 + (0.02 * random.Normal()));
            nights.Add(($"{subject}", Night(windows, accuracy + gain), Night(windows, accuracy)));
        }

        var trials = nights.Chunk(subjects / folds).ToList();
        return (
            new SubjectScores(trials.ConvertAll(fold => fold.ToDictionary(night => night.Subject, night => night.Ours))),
            new SubjectScores(trials.ConvertAll(fold => fold.ToDictionary(night => night.Subject, night => night.Theirs))));
    }

    private static Dictionary<string, ConfusionMatrix> Answers(string classifier) =>
        Enumerable
            .Range(0, Expected["truth"].Json.GetArrayLength())
            .ToDictionary(
                subject => $"{subject}",
                subject => new ConfusionMatrix(3, Expected["truth"][subject].Integers, Expected[classifier][subject].Integers));

    private static Dictionary<string, ConfusionMatrix> Hits(params long[] hits) =>
        hits.ToDictionary(right => $"{right}", right => ConfusionMatrix.FromCounts([[right, 100 - right], [100 - right, right]]));

    private static void AssertInterval(string name, Estimate found) =>
        Assert.Equal(Expected[name].Doubles, [found.Low.Value, found.High.Value], (a, b) => Math.Abs(a - b) < 1e-7);
}
