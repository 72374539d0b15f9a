using EegFoundation.Evaluation;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Runtime;
using EegFoundation.Training;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Evaluation;

public sealed class EvaluationContractTests
{
    [Theory]
    [InlineData(EvaluationMethod.Knn)]
    [InlineData(EvaluationMethod.Linear)]
    [InlineData(EvaluationMethod.LinearSgd)]
    [InlineData(EvaluationMethod.PerToken)]
    [InlineData(EvaluationMethod.Context)]
    [InlineData(EvaluationMethod.Finetune)]
    public void A_method_scores_and_leaves_a_model_that_stages_a_night(EvaluationMethod method)
    {
        using var folder = new TempFolder();
        var training = new SupervisedOptions { Steps = 2, BatchSize = 4 };
        var options = new EvaluationOptions { Methods = [method], Finetune = training, Supervised = training };
        using var model = Pretrainer.Pretrain(Tiny.Store, Tiny.Split, Tiny.Recipe(1), folder.Path, Tiny.OnTestDevice);

        var rows = Evaluator.Evaluate(model, Tiny.Store, Tiny.Split, options, folder: folder.Path, context: Tiny.OnTestDevice)
            .Rows;
        using var stager = Predictor.Load(folder.Path, Tiny.OnTestDevice);
        stager.Predict(Path.Combine(Tiny.Data, "sim004-PSG.edf")).Save(folder["stages.csv"]);

        Assert.Equal((method, 120), (rows[0].Method, rows[0].Confusion.Total));
        Assert.Equal(1 + 120, File.ReadAllLines(folder["stages.csv"]).Length);
    }

    [Fact]
    public void The_means_of_a_long_sequence_share_their_gradient_out_evenly()
    {
        using var scope = NewDisposeScope();
        var steps = arange(12_000, ScalarType.Float32, Devices.Resolve(Tiny.OnTestDevice));
        var sequence = stack([steps, -steps], 1).unsqueeze(0).requires_grad_();

        var means = sequence.MeansOverTime(3);
        means.sum().backward();

        Reference.AssertClose(tensor([1999.5f, -1999.5f, 5999.5f, -5999.5f, 9999.5f, -9999.5f]), means.flatten(), 0.9);
        Reference.AssertClose(ones_like(sequence) / 4000, sequence.grad!, 1e-9);
    }
}
