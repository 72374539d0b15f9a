using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Classifiers;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Evaluation.Regression;
using EegFoundation.Models;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Evaluation;

public sealed class RegressionAndFitTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Regressors_and_scores_equal_scikit_learns()
    {
        var data = Reference.Load("Evaluation/regression_reference.json");
        var (x, y, queries) = (data["x"].Tensor, data["y"].Tensor, data["queries"].Tensor);
        foreach (var count in new[] { 4, 20 })
        {
            using var ridge = Ridge.Fit(x.narrow(0, 0, count), y.narrow(0, 0, count), 0.5);
            Reference.AssertClose(data[$"ridge{count}"].Tensor, ridge.Probabilities(queries).flatten(), 1e-4);
        }

        using var knn = KnnRegressor.Fit(x, y, new() { K = 5 });
        Reference.AssertClose(data["knn"].Tensor, knn.Probabilities(queries).flatten(), 1e-4);
        var cases = data["y"].Doubles.Zip(data["ridge20"].Doubles, ErrorSums.Of).ToList();
        var scores = ErrorSums.Sum(cases).Less(ErrorSums.Sum(cases.Take(3))).Scores;
        Reference.AssertClose(data["scores"].Tensor, tensor(new[] { scores.Mae, scores.Rmse, scores.R2.Value }));
    }

    [Theory]
    [InlineData(EvaluationMethod.Knn)]
    [InlineData(EvaluationMethod.Linear)]
    [InlineData(EvaluationMethod.Finetune)]
    [InlineData(EvaluationMethod.Custom)]
    public void One_recording_is_enough_to_fit_numbers_and_predict_them(EvaluationMethod method)
    {
        var store = Prepare("1000");
        using var model = EegModel.Create(store, Tiny.Transformer, context: Tiny.Context);
        var options = new EvaluationOptions { Finetune = new() { Steps = 2, BatchSize = 4 }, Classifiers = [new MeanOptions()] };
        Evaluator.Fit(model, store, folder["fit"], options, method, context: Tiny.Context);
        using var predictor = Predictor.Load(folder["fit"], Tiny.Context);
        Assert.InRange(predictor.Predict(Night(2), context: Tiny.Context).Value.Value, 995, 1005);
    }

    [Fact]
    public void A_word_is_refused_by_its_line() => Assert.Contains("ages.csv, line 3", Tiny.Refusal(() => Prepare("20", "old")));

    private static string Night(int subject) => Path.Combine(Tiny.Data, $"sim00{subject}-PSG.edf");

    private Store Prepare(params string[] ages)
    {
        var rows = ages.Select((age, index) => $"{Night(index + 1)},p{index},{age}");
        File.WriteAllLines(folder["ages.csv"], ["path,subject,label", .. rows]);
        var data = new DataOptions { Labels = new() { Kind = LabelKind.Recordings, Numeric = true } };
        return Store.Prepare(folder["ages.csv"], folder["store"], data, context: Tiny.Context);
    }

    public sealed record MeanOptions : ClassifierOptions
    {
        public override bool TakesNumbers => true;

        public override IReadOnlyDictionary<string, Tensor> Fit(TrainingSet training) =>
            new Dictionary<string, Tensor> { ["mean"] = training.Labels.mean([0], keepdim: true) };

        public override Tensor Predict(IReadOnlyDictionary<string, Tensor> state, FeatureSet windows) =>
            state["mean"].expand(windows.Places.Count);
    }
}
