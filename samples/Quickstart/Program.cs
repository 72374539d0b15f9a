// Pretrains a small encoder on a folder of overnight recordings, or on simulated nights, and evaluates it.

var run = Path.Combine("runs", $"quickstart-{DateTime.Now:yyyyMMdd-HHmmss}");
var data = args.Length > 0 ? args[0] : Path.Combine(run, "simulated");
var context = RunContext.ForConsole();
ProcessTuning.KeepFreedMemory();

try
{
    if (args.Length == 0)
    {
        SleepSimulator.Write(data, new SimulationOptions { Subjects = 8, Hours = 4 });
    }

    // Filter, resample and scale once; training reads windows from the store as it needs them.
    var store = Store.Prepare(data, Path.Combine(run, "store"), context: context);
    Console.WriteLine(store.Summarize());

    // Test subjects stay out of pretraining too.
    var split = SubjectSplit.Create(store);
    var recipe = PretrainingOptions.Recommended(steps: 1000);
    using var model = Pretrainer.Pretrain(store, split, recipe, run, context);

    // kNN, a linear probe and the stager, each beside the untrained encoder and band power.
    var result = Evaluator.Evaluate(model, store, split, EvaluationOptions.Recommended, folder: run, context: context);
    Console.WriteLine(
        args.Length == 0 ? "\nResults on simulated nights, which show the plumbing and not accuracy:" : $"\nResults on {data}:");
    Console.WriteLine(result);
    Console.WriteLine($"The model is in {Path.Combine(run, "model")}.");
    return 0;
}
catch (EegFoundationException error)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 1;
}
