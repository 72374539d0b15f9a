using EegFoundation.Datasets;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Evaluation;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Monitors;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Training;

/// <summary>Simulated recordings whose stages differ in a rhythm, and whose amplifiers differ in their lines and noise.</summary>
public sealed class FingerprintTests : IDisposable
{
    private const int RateHz = 100, WindowS = 4, Windows = 100;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_recipe_beats_the_untrained_encoder_across_recordings_and_plain_contrast_is_warned_of()
    {
        var store = Simulate(subjects: 8);
        var split = SubjectSplit.Create(store, new SplitOptions { TrainSubjects = ["s0"], TestSubjects = ["s5", "s6", "s7"] });
        var recommended = PretrainingOptions.Recommended(steps: 120);
        var recipe = recommended with
        {
            Encoder = new TransformerOptions { Layers = 1, Width = 16, Heads = 2, FeedForward = 32, Pooling = TokenPooling.Mean },
            Task = recommended.Task with { WindowS = WindowS },
            Training = recommended.Training with { BatchSize = 32, GroupSize = 16, LearningRate = 0.01 },
            Monitors = new MonitorOptions { Times = 1, Windows = 160, ViewedWindows = 8, CollapseRank = 0 },
        };
        (double Pretrained, double Untrained, List<string> Warnings) Run(PretrainingOptions options)
        {
            var warnings = new List<string>();
            using var model = Pretrainer.Pretrain(store, split, options, context: Tiny.Context with { Warn = warnings.Add });
            var rows =
                Evaluator.Evaluate(model, store, split, new() { Methods = [EvaluationMethod.Knn] }, context: Tiny.Context).Rows;
            return (rows[0].Confusion.Accuracy, rows[1].Confusion.Accuracy, warnings);
        }

        var runs = Enumerable.Range(0, 3).Select(seed => Run(recipe with { Seed = seed })).ToList();
        var plain = Run(recipe with
        {
            Task = new ContrastiveOptions { WindowS = WindowS, MaxMaskRate = 0.8 },
            Training = recipe.Training with { GroupSize = null },
        });

        Assert.All(runs, run => Assert.InRange(run.Pretrained, Math.Max(0.9, run.Untrained), 1));
        Assert.InRange(runs.Average(run => run.Pretrained - run.Untrained), 0.1, 1);
        Assert.Empty(runs.SelectMany(run => run.Warnings));
        Assert.Contains("learning which recording a window is from", Assert.Single(plain.Warnings));
    }

    [Fact]
    public void The_recordings_identity_matches_scikit_learn()
    {
        var expected = Reference.Load("Training/transfer_reference.json")["identity"];

        Assert.Equal(expected["value"].Number, EmbeddingQuality.RecordingIdentity(expected["embeddings"].Tensor), 1e-6);
    }

    [Fact]
    public void The_spectrum_target_and_its_error_match_SciPy()
    {
        var expected = Reference.Load("Training/transfer_reference.json")["spectrum"];

        var targets = new SpectrumTarget(32, 256).Of(expected["windows"].Tensor);

        Reference.AssertClose(expected["targets"].Tensor, targets, 1e-4);
        Assert.Equal(expected["error"].Number, SpectrumTarget.Error(expected["predictions"].Tensor, targets).item<float>(), 1e-4);
        Assert.Equal(0, SpectrumTarget.Error(targets + arange(targets.shape[1]), targets).item<float>(), 1e-6);
    }

    private Store Simulate(int subjects)
    {
        Directory.CreateDirectory(folder["data"]);
        for (var subject = 0; subject < subjects; subject++)
        {
            var random = new RandomSource(subject);
            var (linesHz, noise) = (Enumerable.Range(0, 3).Select(_ => random.Uniform(15, 34)).ToArray(), random.Uniform(0.2, 1));
            var (signal, stages, background) = (new List<float>(), new List<Annotation>(), 0.0);
            for (var window = 0; window < Windows; window++)
            {
                var isAwake = random.Next(2) == 0;
                var rhythmHz = (isAwake ? 10 : 5) + random.Uniform(-0.5, 0.5);
                stages.Add(new Annotation(window * WindowS, WindowS, isAwake ? "Sleep stage W" : "Sleep stage N2"));
                for (var sample = 0; sample < WindowS * RateHz; sample++)
                {
                    double Sine(double hz) => Math.Sin(2 * Math.PI * hz * signal.Count / RateHz);
                    background = (0.95 * background) + (3 * random.Normal());
                    signal.Add((float)(background + (4 * Sine(rhythmHz)) + (3 * linesHz.Sum(Sine)) + (noise * random.Normal())));
                }
            }

            using var recording = Recording.FromArrays([[.. signal]], RateHz, ["Cz"], annotations: stages);
            EdfWriter.Write(folder[$"data/s{subject}.edf"], recording);
        }

        var labels = new LabelOptions { WindowS = WindowS };
        return Store.Prepare(folder["data"], folder["store"], new DataOptions { Labels = labels }, context: Tiny.Context);
    }
}
