// Trains an encoder on labelled windows in a loop of its own, and tests it on other subjects.
using static TorchSharp.torch;

var run = Path.Combine("runs", $"ownloop-{DateTime.Now:yyyyMMdd-HHmmss}");
var data = args.Length > 0 ? args[0] : Path.Combine(run, "simulated");
if (args.Length == 0)
{
    SleepSimulator.Write(data, new SimulationOptions { Subjects = 4, Hours = 1 });
    Console.WriteLine("The nights are simulated: these figures show the plumbing, not accuracy.");
}

var store = Store.Prepare(data, Path.Combine(run, "store"));
var split = SubjectSplit.Create(store);
var encoder = new TransformerOptions { Layers = 1, Width = 32, Heads = 2, FeedForward = 64 };
using var model = EegModel.Create(store, encoder, context: new RunContext { Device = "cpu" });
var training = store.LabelledWindows(split.Train);
using var head = nn.Linear(model.Encoder.Width, training.Classes.Count);
using var optimizer = optim.AdamW([.. model.Encoder.parameters(), .. head.parameters()], lr: 0.003);

// Each batch, and every tensor made from it, is disposed when the loop moves on.
model.Encoder.train();
for (var epoch = 0; epoch < 3; epoch++)
{
    foreach (var batch in training.Shuffled(batchSize: 32, seed: epoch))
    {
        optimizer.zero_grad();
        var logits = head.call(model.Encoder.Embed(batch.Signals));
        var loss = nn.functional.cross_entropy(logits, batch.Targets);
        loss.backward();
        optimizer.step();
    }
}

model.Encoder.eval();
var test = store.LabelledWindows(split.Test);
var correct = 0L;
foreach (var batch in test.InOrder(batchSize: 64))
{
    using var noGradient = no_grad();
    var predicted = head.call(model.Encoder.Embed(batch.Signals)).argmax(1);
    correct += predicted.eq(batch.Targets).sum().item<long>();
}

Console.WriteLine($"Own head: {correct} of {test.Count} single-channel test windows are right.");
Console.WriteLine(Evaluator.Evaluate(model, store, split));
