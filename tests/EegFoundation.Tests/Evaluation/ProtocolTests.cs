using EegFoundation.Datasets;
using EegFoundation.Datasets.Simulation;
using EegFoundation.Encoders;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Experiments;
using EegFoundation.Models;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Optimizers;

namespace EegFoundation.Tests.Evaluation;

public sealed class ProtocolTests : IDisposable
{
    private static readonly SupervisedOptions Short = new()
    {
        Steps = 40,
        BatchSize = 8,
        LearningRate = 3e-3,
        Validations = 4,
    };

    private static readonly EvaluationOptions Everything = new()
    {
        Methods =
        [
            EvaluationMethod.Knn,
            EvaluationMethod.Linear,
            EvaluationMethod.LinearSgd,
            EvaluationMethod.Context,
            EvaluationMethod.PerToken,
            EvaluationMethod.Finetune,
        ],
        LinearSgd = new()
        {
            Steps = 40,
            Optimizer = OptimizerKind.Sgd,
            LearningRate = 0.1,
        },
        PerToken = new()
        {
            Steps = 40,
            LearningRate = 0.05,
            BatchSize = 32,
        },
        Finetune = Short,
        Supervised = Short,
    };

    private readonly TempFolder folder = new();

    private static SubjectSplit Validated =>
        SubjectSplit.Create(Tiny.Store, new() { ValidationSubjects = ["sim003"], TestSubjects = ["sim004"] });

    public void Dispose() => folder.Dispose();

    [Fact]
    public void With_labels_shuffled_every_method_falls_to_chance()
    {
        using var model = Pretrain(Tiny.Split);
        var data = LabelledData.Collect(Tiny.Store, Tiny.Split);
        var order = new RandomSource(0).Permutation(data.Windows.Count);
        var shuffled = data with
        {
            Windows = [.. data.Windows.Select((window, place) => window with { Label = data.Windows[order[place]].Label })],
        };
        IEnumerable<ResultRow> Rows(LabelledData labels) =>
            new EvaluationRun(labels, Tiny.Split, Everything, 0, Tiny.Context).Run(model).Rows;

        // On 120 windows, κ at chance has a deviation of about 0.05.
        Assert.All(Rows(shuffled), row => Assert.InRange(row.Confusion.Kappa, -0.17, 0.17));
        Assert.All(Rows(data).Where(row => FrozenMethods.IsFrozen(row.Method)), row =>
            Assert.InRange(row.Confusion.Kappa, 0.25, 1));
    }

    [Theory]
    [InlineData("context")]
    [InlineData("linear")]
    [InlineData("finetune")]
    public void Nothing_of_a_test_subject_reaches_pretraining_standardising_or_selection(string primary)
    {
        // The test subject's signal and labels are swapped for another night's; all that was learned must stay as it was.
        SleepSimulator.Write(
            folder["other"],
            new SimulationOptions
            {
                Subjects = 1,
                Hours = 0.5,
                Seed = 9,
            });
        var options = Everything with { Methods = [Enum.Parse<EvaluationMethod>(primary, true)] };
        (byte[] Model, byte[] Classifier, string Chosen, long Tested) Run(string name, string testFile)
        {
            var manifest = folder.Write(
                $"{name}.csv",
                $"path,subject\n{string.Concat("123".Select(number => $"{Tiny.Data}/sim00{number}-PSG.edf,sim00{number}\n"))}"
                    + $"{testFile},sim004"
            );
            var store = Store.Prepare(manifest, folder[$"{name}-store"], context: Tiny.Context);
            using var model = Pretrainer.Pretrain(store, Validated, Tiny.Recipe(), context: Tiny.Context);
            var rows = Evaluator.Evaluate(model, store, Validated, options, 0, folder[name], Tiny.Context).Rows;
            return (
                File.ReadAllBytes(folder[$"{name}/model/model.safetensors"]),
                File.ReadAllBytes(folder[$"{name}/model/classifier.safetensors"]),
                string.Join(',', rows.Select(row => row.Setting)),
                rows[0].Confusion.Total);
        }

        var (first, second) = (Run("a", $"{Tiny.Data}/sim004-PSG.edf"), Run("b", folder["other/sim001-PSG.edf"]));

        Assert.Equal(first.Model, second.Model);
        Assert.Equal(first.Classifier, second.Classifier);
        Assert.Equal(first.Chosen, second.Chosen);
        Assert.Matches(@"\d", first.Chosen);
        Assert.NotEqual(first.Tested, second.Tested);
    }

    [Fact]
    public void Budgets_are_nested_drawn_by_seed_and_use_no_validation_labels()
    {
        var data = LabelledData.Collect(Tiny.Store, Validated);
        var options = new EvaluationOptions
        {
            Seeds = 2,
            Budgets = new() { Subjects = [1], Shares = [0.5, 0.1] },
        };
        var plans = StudyPlan.All(data, Validated, options, new RandomSource(0));
        var (all, tenth, half) = (plans[0].Trials[0], plans[2].Trials, plans[3].Trials);

        Assert.Single(plans[1].Trials[0].Train.DistinctBy(place => data.RecordingAt(place).Subject));
        Assert.Equal(Math.Ceiling(all.Train.Length / 10.0), tenth[0].Train.Length);
        Assert.Empty(tenth[0].Train.Except(half[0].Train));
        Assert.NotEqual(tenth[0].Train, tenth[1].Train);
        Assert.Equal((true, 0), (all.Validation.Length > 0, half[0].Validation.Length));
        Assert.Contains(
            "only 2",
            Tiny.Refusal(() =>
                StudyPlan.All(data, Validated, options with { Budgets = new() { Recordings = [3] } }, new RandomSource(0))));
    }

    [Fact]
    public void Folds_of_a_disjoint_split_embed_once_and_others_are_refused()
    {
        var disjoint = SubjectSplit.Create(
            Tiny.Store,
            new()
            {
                Disjoint = true,
                TrainShare = 0.5,
                TestShare = 0.25,
            });
        var (options, stages) = (new EvaluationOptions { Folds = 3 }, new List<string>());
        using var model = Pretrain(disjoint);
        using var wide = Pretrain(Tiny.Split);
        var context = Tiny.Context with
        {
            Progress = new OnProgress(progress => stages.AddRange(progress.Done == progress.Total ? [progress.Stage] : [])),
        };

        var folds = Evaluator.Evaluate(model, Tiny.Store, disjoint, options, context: context).Studies[1];

        Assert.Equal(Tiny.Store.Subjects, disjoint.Pretrain.Concat(disjoint.Train).Concat(disjoint.Test).Order());
        Assert.Equal(["embed (pretrained)", "embed (untrained)", "embed (bandpower)", "trials"], stages);
        Assert.Equal(3, folds.Rows[0].Scores["kappa"].Trials.Count);
        Assert.Equal(
            folds.Rows[0].Scores["kappa"].Mean - folds.Rows[2].Scores["kappa"].Mean,
            folds.Rows[0].Gains[FeatureSource.Bandpower]["kappa"].Mean,
            1e-12);
        Assert.Contains(
            "split.disjoint",
            Tiny.Refusal(() => Evaluator.Evaluate(wide, Tiny.Store, Tiny.Split, options, context: Tiny.Context)));
    }

    [Fact]
    public void A_data_set_that_is_left_out_gets_a_model_that_never_saw_it()
    {
        var manifest = folder.Write(
            "sets.csv",
            "path,subject,dataset\n"
                + string.Concat(
                    "1234".Select(number => $"{Tiny.Data}/sim00{number}-PSG.edf,p{number},{(number < '3' ? "lab" : "home")}\n")));
        var config = Tiny.Config with
        {
            Split = new() { TestSubjects = ["p4"] },
            Evaluation = new() { LeaveOneDatasetOut = true },
        };

        var result = Experiment.Run(manifest, config, folder["run"], Tiny.Context);

        Assert.Equal(["lab", "home"], result.Studies[1].Trials);
        Assert.Equal(
            ["p1 p2", "p3 p4"],
            Directory
                .GetDirectories(folder["run/folds"])
                .Select(fold => string.Join(' ', EegModel.ReadConfig(fold).PretrainedOn))
                .Order());
    }

    [Fact]
    public void Fine_tuning_keeps_its_best_step_and_resumes_to_the_same_weights()
    {
        using var model = Pretrain(Validated);
        using var stop = new CancellationTokenSource();
        var options = new EvaluationOptions
        {
            Methods = [EvaluationMethod.Finetune],
            ClassWeights = true,
            Finetune = Short with { UnfreezeShare = 0.5 },
            Supervised = Short with { Steps = 1 },
        };
        var steps = new List<long>();
        var context = Tiny.Context with
        {
            Progress = new OnProgress(progress => steps.AddRange(progress.Stage == "finetune" ? [progress.Done] : [])),
        };
        var stopping = context with
        {
            Progress = new OnProgress(progress => (progress is { Stage: "finetune", Done: 25 } ? stop : null)?.Cancel()),
            Cancellation = stop.Token,
        };

        var whole = Evaluator.Evaluate(model, Tiny.Store, Validated, options, 0, folder["whole"], Tiny.Context);
        Assert.Throws<OperationCanceledException>(() =>
            Evaluator.Evaluate(model, Tiny.Store, Validated, options, 0, folder["run"], stopping));
        Evaluator.Evaluate(model, Tiny.Store, Validated, options, 0, folder["run"], context);

        var log = MetricsLog.Read(Directory.GetDirectories(folder["whole/training"], "finetune-*")[0]);
        Assert.Equal($"step {log.MaxBy(row => row.GetValueOrDefault("validation_kappa", -2))["step"]}", whole.Rows[0].Setting);
        Assert.Equal(26, steps[0]);
        Assert.Equal(
            File.ReadAllBytes(folder["whole/model/classifier.safetensors"]),
            File.ReadAllBytes(folder["run/model/classifier.safetensors"]));
    }

    [Fact]
    public void Unfreezing_goes_from_the_head_down_to_the_first_layer()
    {
        using var encoder = Tiny.Transformer.Build(new SignalShape(100, 3000));
        using var task = new ClassificationTask(encoder, new LabelOptions(), Short with { UnfreezeShare = 0.8 });
        string[] names =
        [
            "head.weight",
            "encoder.norm.weight",
            "encoder.layers.1.qkv.weight",
            "encoder.layers.0.qkv.weight",
            "encoder.embedding.weight",
        ];
        Assert.Equal(
            [0, 2, 4, 6, 8],
            names.Select(name =>
                Enumerable.Range(0, 10).Count(step => task.IsFrozen(name, new TrainingStep((10 * step) + 1, 100)))));
    }

    private static EegModel Pretrain(SubjectSplit split) =>
        Pretrainer.Pretrain(
            Tiny.Store,
            split,
            Tiny.Recipe() with
            {
                Encoder = Tiny.Transformer with { Pooling = TokenPooling.Mean },
            },
            context: Tiny.Context);
}
