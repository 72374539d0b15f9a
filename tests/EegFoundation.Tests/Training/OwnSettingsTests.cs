using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Classifiers;
using EegFoundation.Models;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Optimizers;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Training;

/// <summary>Mistakes in a user's own types are named, and do not change a result in silence.</summary>
public sealed class OwnSettingsTests
{
    [Fact]
    public void Only_a_setting_that_would_be_lost_is_named()
    {
        static string Loss(ClassifierOptions options) => OwnSettings.Loss(options);

        Assert.Null(Loss(new Careless { Saved = 5, Sizes = [3, 4] }));
        Assert.Null(OwnSettings.Loss(PretrainingOptions.Recommended()));
        Assert.StartsWith("Careless.field cannot be saved", Loss(new Careless(5)));
        Assert.StartsWith("Careless.Hidden cannot be saved", Loss(new Careless { Hidden = [1, 3] }));
        Assert.StartsWith("Careless.Link cannot be saved", Loss(new Careless { Link = Math.Exp }));
        Assert.Contains("constructor without parameters", Loss(new Positional(5)));
    }

    [Fact]
    public void A_classifier_that_would_predict_with_other_settings_is_refused()
    {
        using var folder = new TempFolder();
        using var model = EegModel.Create(Tiny.Store, Tiny.Transformer, context: Tiny.Context);
        var options = new EvaluationOptions { Classifiers = [new Careless(5)] };

        var refusal = Tiny.Refusal(() =>
            Evaluator.Fit(model, Tiny.Store, folder["run"], options, EvaluationMethod.Custom, context: Tiny.Context));

        Assert.StartsWith("The classifier 'careless': Careless.field", refusal);
    }

    [Fact]
    public void Pretraining_warns_of_a_setting_that_its_config_will_lack()
    {
        var (recipe, warnings) = (Tiny.Recipe(1), new List<string>());
        recipe = recipe with { Training = recipe.Training with { Schedule = new Level { Height = 0.5 } } };

        Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, context: Tiny.Context with { Warn = warnings.Add }).Dispose();

        Assert.Contains(warnings, warning => warning.StartsWith("Level.Height cannot be saved", StringComparison.Ordinal));
    }

    [Fact]
    public void An_optimiser_that_replaces_a_moment_is_told_so()
    {
        var recipe = Tiny.Recipe(2);
        recipe = recipe with { Training = recipe.Training with { CustomOptimizer = new Replacing() } };

        var refusal = Tiny.Refusal(() => Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, context: Tiny.Context));

        Assert.Contains("'replacing' replaces one of its moments", refusal);
    }

    public abstract record Uniform : ClassifierOptions
    {
        public override IReadOnlyDictionary<string, Tensor> Fit(TrainingSet training) =>
            new Dictionary<string, Tensor> { ["shares"] = ones(training.ClassCount) / training.ClassCount };

        public override Tensor Predict(IReadOnlyDictionary<string, Tensor> state, FeatureSet windows) =>
            state["shares"].expand(windows.Features.shape[0], -1);
    }

    public sealed record Careless : Uniform
    {
        private readonly double field;

        public Careless() { }

        public Careless(double value) => field = value;

        public double Saved { get; init; }

        public IReadOnlyList<int> Sizes { get; init; } = [];

        internal int[] Hidden { get; init; } = [1, 2];

        internal Func<double, double> Link { get; init; } = Math.Sqrt;

        public override IEnumerable<ClassifierOptions> Candidates() => [this with { Saved = field }];
    }

    public sealed record Positional(double Temperature) : Uniform;

    public sealed record Level : LearningRateSchedule
    {
        internal double Height { get; init; } = 1;

        public override double Factor(TrainingStep progress) => Height;
    }

    public sealed record Replacing : UpdateRule
    {
        public override IReadOnlyList<string> Moments => ["mean"];

        public override void Apply(Tensor parameter, Tensor gradient, Tensor[] moments, ParameterUpdate update) =>
            moments[0] = moments[0] + gradient;
    }
}
