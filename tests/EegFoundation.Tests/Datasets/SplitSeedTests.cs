using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Datasets;

public sealed class SplitSeedTests
{
    [Fact]
    public void The_splits_own_seed_keeps_the_parts_and_the_folds_under_any_other()
    {
        static string Parts(int? splitSeed, int seed)
        {
            var split = SubjectSplit.Create(Tiny.Store, new SplitOptions { Seed = splitSeed }, seed);
            var data = LabelledData.Collect(Tiny.Store, split);
            var plans =
                StudyPlan.All(data, split, new EvaluationOptions { Folds = 2 }, new RandomSource(seed).Derive("evaluation"));
            return string.Join(' ', plans.SelectMany(plan => plan.Trials).Select(trial => string.Join(',', trial.Split.Test)));
        }

        var seeds = Enumerable.Range(0, 8).ToList();

        Assert.InRange(seeds.Select(seed => Parts(null, seed)).Distinct().Count(), 2, 8);
        Assert.All(seeds, seed => Assert.Equal(Parts(null, 3), Parts(3, seed)));
    }
}
