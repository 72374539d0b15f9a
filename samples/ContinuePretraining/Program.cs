// Adapts a model to a laboratory's own nights, fits a stager on all their labels, and stages a night.
// Arguments: a model's folder, a folder of nights, and a night to stage. Without them, all three are simulated.

var run = Path.Combine("runs", $"continued-{DateTime.Now:yyyyMMdd-HHmmss}");
var recipe = PretrainingOptions.Recommended(steps: 10) with { Monitors = new() { Times = 0 } };
var (shared, nights, newNight) = args.Length == 3 ? (args[0], args[1], args[2]) : Simulate();

using var start = EegModel.Load(shared);
var store = Store.Prepare(nights, Path.Combine(run, "store"), preprocessing: start.Preprocessing);
using var model = Pretrainer.PretrainFrom(start, store, start.CreateSplit(store), recipe, Path.Combine(run, "adapted"));
Console.WriteLine($"The model remembers {model.PretrainedOn.Count} subjects, which can never be its test subjects.");

Console.WriteLine(Evaluator.Fit(model, store, Path.Combine(run, "stager"), EvaluationOptions.Recommended));
using var stager = Predictor.Load(Path.Combine(run, "stager"));
stager.Predict(newNight).Save(Path.Combine(run, "stages.csv"));
Console.WriteLine($"The stages are in {Path.Combine(run, "stages.csv")}.");

// Six simulated people: three elsewhere, two here, and one who is new.
(string Model, string Nights, string NewNight) Simulate()
{
    var elsewhere = Path.Combine(run, "elsewhere");
    var here = Path.Combine(run, "here");
    var newcomer = Path.Combine(run, "new");
    SleepSimulator.Write(elsewhere, new SimulationOptions { Subjects = 6, Hours = 1 });
    foreach (var (subject, folder) in new[] { ("sim004", here), ("sim005", here), ("sim006", newcomer) })
    {
        foreach (var file in Directory.GetFiles(elsewhere, $"{subject}*"))
        {
            File.Move(file, Path.Combine(Directory.CreateDirectory(folder).FullName, Path.GetFileName(file)));
        }
    }

    var theirs = Store.Prepare(elsewhere, Path.Combine(run, "their-store"));
    Pretrainer.Pretrain(theirs, SubjectSplit.Create(theirs), recipe, Path.Combine(run, "theirs")).Dispose();
    return (Path.Combine(run, "theirs"), here, Path.Combine(newcomer, "sim006-PSG.edf"));
}
