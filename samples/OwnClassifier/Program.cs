// Evaluates a classifier that the library lacks beside the linear probe, and then fits it on everybody.
using OwnClassifier;

var runs = Path.Combine("runs", $"own-classifier-{DateTime.Now:yyyyMMdd-HHmmss}");
var data = args.Length > 0 ? args[0] : Path.Combine(runs, "simulated");
if (args.Length == 0)
{
    SleepSimulator.Write(data, new SimulationOptions { Subjects = 4, Hours = 1 });
}

var config = new ExperimentConfig
{
    Encoder = new TransformerOptions { Layers = 2, Width = 32, Heads = 2, FeedForward = 64 },
    Task = new ContrastiveOptions(),
    Training = new() { Steps = 20, BatchSize = 16 },
    Monitors = new() { Times = 0 },
    Evaluation = new() { Classifiers = [new NearestMeanOptions()], Primary = EvaluationMethod.Custom },
};
Console.WriteLine(Experiment.Run(data, config, Path.Combine(runs, "tested")));
Console.WriteLine(Experiment.Fit(data, Path.Combine(runs, "tested"), Path.Combine(runs, "final")));
