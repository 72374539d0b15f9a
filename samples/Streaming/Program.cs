// Stages a night as if it came from an amplifier, and compares that with the stages of the whole file.
// Arguments: a run's folder, a recording, and how many later windows to wait for. Without them it makes a simulated pair.
using System.Globalization;

var (run, night) = args.Length >= 2 ? (args[0], args[1]) : Simulate();
var laterWindows = args.Length > 2 ? int.Parse(args[2], CultureInfo.InvariantCulture) : 0;
using var recording = Recording.Open(night);
var channel = recording.Channels[0];
var samples = recording.Read(0);

using var predictor = Predictor.Load(run);
var options = new StreamOptions(channel.RateHz, [channel.Label]) { Unit = channel.Unit, LaterWindows = laterWindows };
var stream = new StreamingPredictor(predictor, options);
var stages = new List<PredictedWindow>();
foreach (var piece in samples.Chunk(64))
{
    stages.AddRange(stream.Push(piece)); // one array a channel
}

stages.AddRange(stream.Finish());

using var sameSignal = Recording.FromArrays([samples], channel.RateHz, [channel.Label], channel.Unit);
var whole = predictor.Predict(sameSignal).Windows;
var agreement = stages.Zip(whole).Average(pair => pair.First.Label == pair.Second.Label ? 1.0 : 0.0);
Console.WriteLine($"{stages.Count} windows, each {stream.DelayS} s late; {agreement:P1} have the whole night's label.");

static (string Run, string Night) Simulate()
{
    var run = Path.Combine("runs", $"streaming-{DateTime.Now:yyyyMMdd-HHmmss}");
    var nights = Path.Combine(run, "simulated");
    Console.WriteLine("The nights are simulated.");
    SleepSimulator.Write(nights, new SimulationOptions { Subjects = 3, Hours = 1 });
    var store = Store.Prepare(nights, Path.Combine(run, "store"));
    var recipe = PretrainingOptions.Recommended(steps: 10) with { Monitors = new() { Times = 0 } };
    using var model = Pretrainer.Pretrain(store, SubjectSplit.Create(store), recipe);
    Evaluator.Fit(model, store, run, EvaluationOptions.Recommended);
    return (run, Path.Combine(nights, "sim001-PSG.edf"));
}
