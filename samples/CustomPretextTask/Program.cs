// Trains a method that the library lacks, first from code and then from a YAML config, on a folder or on simulated nights.
using CustomPretextTask;
using EegFoundation.Datasets.Simulation;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Experiments;
using EegFoundation.Runtime;

var runs = Path.Combine("runs", $"vicreg-{DateTime.Now:yyyyMMdd-HHmmss}");
var data = args.Length > 0 ? args[0] : Path.Combine(runs, "simulated");
var context = RunContext.ForConsole();
if (args.Length == 0)
{
    SleepSimulator.Write(data);
    Console.WriteLine("The nights are simulated: these figures show the plumbing, not accuracy.");
}

var fromCode = new ExperimentConfig
{
    Encoder = new TransformerOptions { Preset = TransformerPreset.Small },
    Task = new VicRegOptions(),
    Training = new() { Steps = 200, BatchSize = 64 },
    Monitors = new() { Times = 2 },
};
Console.WriteLine(Experiment.Run(data, fromCode, Path.Combine(runs, "from-code"), context));

var fromYaml = ExperimentConfig.Load(Path.Combine(AppContext.BaseDirectory, "vicreg.yaml"));
Console.WriteLine(Experiment.Run(data, fromYaml, Path.Combine(runs, "from-yaml"), context));
