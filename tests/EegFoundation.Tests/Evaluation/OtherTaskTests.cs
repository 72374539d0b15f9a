using EegFoundation.Datasets;
using EegFoundation.Encoders;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.Training;
using OtherTasks;

namespace EegFoundation.Tests.Evaluation;

public sealed class OtherTaskTests(OtherTaskTests.Data data) : IClassFixture<OtherTaskTests.Data>
{
    [Theory]
    [InlineData("on-head", EvaluationMethod.Linear, 2 * 24, 24)]
    [InlineData("signal quality", EvaluationMethod.Linear, 2 * 2 * 120, 2 * 120)]
    [InlineData("signal quality", EvaluationMethod.Finetune, 2 * 2 * 120, 2 * 120)]
    [InlineData("events", EvaluationMethod.PerToken, 2 * 30, 30)]
    [InlineData("events", EvaluationMethod.PerChannel, 2 * 30, 30)]
    [InlineData("abnormal", EvaluationMethod.Knn, 2, 1)]
    public void A_task_is_learned_scored_and_predicted(string task, EvaluationMethod method, int cases, int rows)
    {
        using var folder = new TempFolder();
        var store = Store.Open(data.Folder["store"], SimulatedTasks.Labels[task]);
        var split = SubjectSplit.Create(store);
        var encoder = Tiny.Transformer with
        {
            Pooling = TokenPooling.Mean,
            ChannelPooling = method == EvaluationMethod.PerChannel ? ChannelPooling.Join : ChannelPooling.Average,
        };
        using var model = Pretrainer.Pretrain(
            store,
            split,
            Tiny.Recipe(2) with
            {
                Encoder = encoder,
                Task = new ContrastiveOptions { WindowS = 10 },
            },
            context: Tiny.Context);
        var training = new SupervisedOptions
        {
            Steps = 60,
            BatchSize = 8,
            LearningRate = 0.01,
            Augmentations = [],
        };
        var options = new EvaluationOptions
        {
            Methods = [method],
            Finetune = training,
            Supervised = training with { Steps = 1 },
            PerToken = new() { Steps = 100, LearningRate = 0.05 },
        };

        var row = Evaluator.Evaluate(model, store, split, options, 0, folder.Path, Tiny.Context).Rows[0];
        using var predictor = Predictor.Load(folder.Path, Tiny.Context);
        var predicted = split
            .Test.SelectMany(subject => predictor.Predict(data.Folder[$"{subject}.edf"], context: Tiny.Context).Windows)
            .ToList();

        Assert.Equal((cases, 2 * rows), (row.Confusion.Total, predicted.Count));
        Assert.InRange(row.Binary.Auroc.Value, 0.8, 1);
        Assert.Equal(
            row.Confusion.Counts.Sum(counts => counts[1]),
            predicted.Count(window => window.Label == predictor.Classes[1]));
    }

    public sealed class Data : IDisposable
    {
        public Data() => Store.Prepare(SimulatedTasks.Write(Folder.Path, 5), Folder["store"], context: Tiny.Context);

        internal TempFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();
    }
}
