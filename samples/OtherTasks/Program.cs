using OtherTasks;

// Pretrains once, and evaluates the model on four tasks that are not sleep staging.
var run = Path.Combine("runs", $"other-tasks-{DateTime.Now:yyyyMMdd-HHmmss}");
var context = RunContext.ForConsole();
var manifest = SimulatedTasks.Write(Path.Combine(run, "simulated"));
var store = Store.Prepare(manifest, Path.Combine(run, "store"), context: context);
var split = SubjectSplit.Create(store);

var recipe = new PretrainingOptions
{
    Encoder = new TransformerOptions { Preset = TransformerPreset.Small, Pooling = TokenPooling.Mean },
    Task = new ContrastiveOptions { WindowS = 10, MaxMaskRate = 0.5 },
    Training = new TrainingOptions { Steps = 200, BatchSize = 64 },
};
using var model = Pretrainer.Pretrain(store, split, recipe, context: context);

// Other labels need no new store.
foreach (var (task, labels) in SimulatedTasks.Labels)
{
    var result = Evaluator.Evaluate(model, Store.Open(store.Folder, labels), split, context: context);
    Console.WriteLine($"\n{task} (simulated)\n{result}");
}
