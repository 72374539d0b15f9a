// DINO with a KoLeo term as in DINOv2, which pushes each window away from its nearest neighbour in the batch.
using static TorchSharp.torch;

var run = Path.Combine("runs", $"dinovariation-{DateTime.Now:yyyyMMdd-HHmmss}");
var data = args.Length > 0 ? args[0] : Path.Combine(run, "simulated");
if (args.Length == 0)
{
    SleepSimulator.Write(data, new SimulationOptions { Subjects = 4, Hours = 1 });
    Console.WriteLine("The nights are simulated: these figures show the plumbing, not accuracy.");
}

var store = Store.Prepare(data, Path.Combine(run, "store"));
var split = SubjectSplit.Create(store);
var encoder = new TransformerOptions { Layers = 1, Width = 32, Heads = 2, FeedForward = 64 };
var recipe = new PretrainingOptions
{
    Encoder = encoder,
    Task = new KoLeoDinoOptions { LocalCrops = 2, HiddenWidth = 64, BottleneckWidth = 16, Prototypes = 64, Momentum = 0.99 },
    Training = new() { Steps = 30, BatchSize = 16 },
    Monitors = new() { Times = 0 },
};
using var model = Pretrainer.Pretrain(store, split, recipe, run);
Console.WriteLine($"The model and its metrics are in {run}.");

[ConfigName("koleo-dino")]
internal sealed record KoLeoDinoOptions : DinoOptions
{
    public double KoleoWeight { get; init; } = 0.1;

    protected override PretextTask Create(Encoder encoder) => new KoLeoDino(this, encoder);
}

internal sealed class KoLeoDino(KoLeoDinoOptions options, Encoder encoder) : DinoTask(options, encoder)
{
    public override bool LooksAcrossBatch => true;

    public override Tensor Loss(Tensor[] outputs, TrainingStep step)
    {
        var points = outputs[0].select(1, 0); // the student's unit vectors of the first global crop
        var nearest = (points.mm(points.t()) - (2 * eye(points.shape[0], device: points.device))).amax([1]);
        var koLeo = -(2 - (2 * nearest)).clamp_min(1e-8).log().mean() / 2;
        return base.Loss(outputs, step) + (options.KoleoWeight * koLeo);
    }
}
