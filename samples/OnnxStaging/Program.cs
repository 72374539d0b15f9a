// Stages a raw file from an exported model, with nothing but the .onnx file.
// Arguments: the .onnx file and a recording. Without them it trains and exports a small model on simulated nights.
using Microsoft.ML.OnnxRuntime;

var (file, night) = args.Length >= 2 ? (args[0], args[1]) : Simulate();

using var model = OnnxModel.Load(file);
using var options = new RunOptions();
var windows = model.ReadWindows(night);
foreach (var (onsetS, signal) in windows.OnsetsS.Zip(windows.Signals))
{
    using var input = OrtValue.CreateTensorValueFromMemory(signal, [1, windows.Channels.Count, windows.Samples]);
    using var outputs = model.Session.Run(options, ["windows"], [input], ["probabilities"]);
    var best = outputs[0].GetTensorDataAsSpan<float>().ToArray().Index().MaxBy(each => each.Item);
    Console.WriteLine(FormattableString.Invariant($"{onsetS},{model.Classes[best.Index]},{best.Item:F4}"));
}

static (string File, string Night) Simulate()
{
    var run = Path.Combine("runs", $"onnx-{DateTime.Now:yyyyMMdd-HHmmss}");
    var nights = Path.Combine(run, "simulated");
    var file = Path.Combine(run, "stager.onnx");
    Console.WriteLine("The nights are simulated.");
    SleepSimulator.Write(nights, new SimulationOptions { Subjects = 3, Hours = 1 });
    var store = Store.Prepare(nights, Path.Combine(run, "store"));
    var recipe = PretrainingOptions.Recommended(steps: 10) with { Monitors = new() { Times = 0 } };
    using var pretrained = Pretrainer.Pretrain(store, SubjectSplit.Create(store), recipe);
    Evaluator.Fit(pretrained, store, run, method: EvaluationMethod.Linear);

    Console.WriteLine(OnnxExporter.Export(run, file));
    return (file, Path.Combine(nights, "sim001-PSG.edf"));
}
