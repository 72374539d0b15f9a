// Looks into a transformer: the tokens and attention of its layers, and embeddings from a layer of your choice.
// Give a model folder and a recording, or nothing to pretrain a small MAEEG on simulated nights first.
using TorchSharp;

var run = Path.Combine("runs", $"attention-{DateTime.Now:yyyyMMdd-HHmmss}");
var night = args.Length == 2 ? args[1] : Path.Combine(run, "simulated", "sim003-PSG.edf");
using var model = args.Length == 2 ? EegModel.Load(args[0]) : PretrainOnSimulatedNights();

using var scope = torch.NewDisposeScope();
var window = model.ReadWindow(night, onsetS: 600);
var tokens = model.Encoder.LayerTokens(window, layer: 1); // [batch, tokens, features]
var weights = model.Encoder.AttentionWeights(window, layer: 1); // [batch, heads, attending, attended]
AttentionPlot.Save(Path.Combine(run, "attention.png"), model.Encoder, window);

Console.WriteLine($"Layer 1 has {tokens.shape[1]} tokens and {weights.shape[1]} heads. The maps are in {run}.");

using var early = model.WithFeatures(new FeatureOptions { Layer = 1 });
var embeddings = early.Embed(night);

Console.WriteLine($"It gives {embeddings.Vectors.Count} embeddings of {embeddings.Vectors[0].Length} values.");

EegModel PretrainOnSimulatedNights()
{
    var data = Path.Combine(run, "simulated");
    SleepSimulator.Write(data, new SimulationOptions { Subjects = 3, Hours = 0.5 });
    var store = Store.Prepare(data, Path.Combine(run, "store"));
    var recipe = new PretrainingOptions
    {
        Encoder = new BendrEncoderOptions { Filters = 16, Layers = 2, Heads = 2, FeedForward = 64, Dropout = 0 },
        Task = new MaeegOptions { WindowS = 30, MaskRate = 0.25, MaskChunks = 5 },
        Training = new TrainingOptions { Steps = 60, BatchSize = 8, LearningRate = 0.006 },
        Monitors = new() { Times = 0 },
    };
    return Pretrainer.Pretrain(store, SubjectSplit.Create(store), recipe, run);
}
