// Predicts a number, such as age, from a recording. The argument is a manifest with the columns path, subject and label.

var runs = Path.Combine("runs", $"regression-{DateTime.Now:yyyyMMdd-HHmmss}");
var manifest = args.Length > 0 ? args[0] : Simulate(Path.Combine(runs, "simulated"));
var config = new ExperimentConfig
{
    Data = new() { Labels = new() { Kind = LabelKind.Recordings, Numeric = true } },
    Encoder = new TransformerOptions { Layers = 2, Width = 32, Heads = 2, FeedForward = 64 },
    Task = new ContrastiveOptions(),
    Training = new() { Steps = 20, BatchSize = 16 },
    Monitors = new() { Times = 0 },
};
Console.WriteLine(Experiment.Run(manifest, config, Path.Combine(runs, "tested")));

// Once the method is tested, the model for use learns from everybody.
Console.WriteLine(Experiment.Fit(manifest, Path.Combine(runs, "tested"), Path.Combine(runs, "final")));
using var predictor = Predictor.Load(Path.Combine(runs, "final"));
using var newcomer = Person(age: 50, seed: 0);
Console.WriteLine($"A simulated person of 50 is taken for {predictor.Predict(newcomer).Value:0}.");

static string Simulate(string folder)
{
    var rows = new List<string> { "path,subject,label" };
    for (var subject = 1; subject <= 20; subject++)
    {
        var name = $"sim{subject:D3}";
        var age = 18 + (3 * subject);
        using var recording = Person(age, subject);
        EdfWriter.Write(Path.Combine(folder, $"{name}.edf"), recording);
        rows.Add($"{name}.edf,{name},{age}");
    }

    File.WriteAllLines(Path.Combine(folder, "manifest.csv"), rows);
    return Path.Combine(folder, "manifest.csv");
}

// Three minutes in which slow waves fade with age.
static Recording Person(int age, int seed)
{
    var random = new RandomSource(seed);
    float Sample(int index) => (float)((0.4 * (100 - age) * Math.Sin(Math.Tau * 2 * index / 100)) + (15 * random.Normal()));
    return Recording.FromArrays([[.. Enumerable.Range(0, 18_000).Select(Sample)]], 100, ["C3"]);
}
