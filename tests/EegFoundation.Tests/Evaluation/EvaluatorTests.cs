using EegFoundation.Datasets;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Encoders.USleep;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Models;
using EegFoundation.Training;
using EegFoundation.Training.Optimizers;

namespace EegFoundation.Tests.Evaluation;

public sealed class EvaluatorTests
{
    private static readonly SupervisedOptions Short = new()
    {
        Steps = 300,
        BatchSize = 16,
        LearningRate = 3e-3,
    };

    [Fact]
    public void Every_method_comes_with_its_baselines_and_learns()
    {
        using var model = Pretrainer.Pretrain(
            Tiny.Store,
            Tiny.Split,
            Tiny.Recipe() with
            {
                Encoder = Tiny.Transformer with { Pooling = TokenPooling.Mean },
            },
            context: Tiny.Context);
        var before = Tiny.Weights(model.Encoder);
        var options = new EvaluationOptions
        {
            Methods = [EvaluationMethod.Knn, EvaluationMethod.Linear, EvaluationMethod.Finetune],
            Finetune = Short,
            Supervised = Short,
        };

        var result = Evaluator.Evaluate(model, Tiny.Store, Tiny.Split, options, context: Tiny.Context);

        Assert.Equal(
            [
                "Pretrained Knn",
                "Untrained Knn",
                "Bandpower Knn",
                "Pretrained Linear",
                "Untrained Linear",
                "Bandpower Linear",
                "Pretrained Finetune",
                "Scratch Supervised",
            ],
            result.Rows.Select(row => $"{row.Features} {row.Method}"));
        Assert.Single(result.Rows.Select(row => row.Confusion.Total).Distinct());
        Assert.All(result.Rows, row =>
            Assert.True(row.Confusion.Kappa > 0.2, $"{row.Features} {row.Method}: {row.Confusion.Kappa}"));
        Assert.Equal(before, Tiny.Weights(model.Encoder));
    }

    [Fact]
    public void A_model_that_was_never_pretrained_is_trained_from_scratch()
    {
        using var model = EegModel.Create(Tiny.Store, Tiny.Transformer, context: Tiny.Context);
        var result = Evaluator.Evaluate(
            model,
            Tiny.Store,
            Tiny.Split,
            new() { Supervised = Short with { Steps = 2 } },
            context: Tiny.Context);

        Assert.Equal(EvaluationMethod.Supervised, result.Primary);
        Assert.DoesNotContain(result.Rows, row => row.Features == FeatureSource.Pretrained);
        Assert.Contains(result.Rows, row => row.Features == FeatureSource.Scratch);
    }

    [Fact]
    public void Testing_on_a_pretraining_subject_is_refused_unless_allowed_and_is_then_marked()
    {
        using var model = Pretrainer.Pretrain(Tiny.Store, Tiny.Split, Tiny.Recipe(1), context: Tiny.Context);
        var split = SubjectSplit.Create(Tiny.Store, new SplitOptions { TestSubjects = ["sim001"] });

        Assert.Contains("sim001", Tiny.Refusal(() => Evaluator.Evaluate(model, Tiny.Store, split, context: Tiny.Context)));
        Assert.Equal(
            ["sim001"],
            Evaluator.Evaluate(model, Tiny.Store, split, new() { AllowOverlap = true }, context: Tiny.Context).Overlap);
    }

    [Fact]
    public void The_original_USleep_learns_to_stage_sequences_and_scores_the_same_windows()
    {
        var usleep = new USleepOptions { Variant = USleepVariant.Original, Levels = 3 };
        var training = Short with { Steps = 60, BatchSize = 2, LearningRate = 0.02, SequenceLength = 7, BalanceClasses = true };
        using var model = EegModel.Create(Tiny.Store, usleep, context: Tiny.Context);
        var options = new EvaluationOptions
        {
            Methods = [EvaluationMethod.Knn],
            Supervised = training with { Optimizer = OptimizerKind.Amsgrad },
        };

        var rows = Evaluator.Evaluate(model, Tiny.Store, Tiny.Split, options, context: Tiny.Context).Rows;

        Assert.Equal(rows[0].Confusion.Total, rows[^1].Confusion.Total);
        Assert.InRange(rows[^1].Confusion.BalancedAccuracy, 0.3, 1);
    }
}
