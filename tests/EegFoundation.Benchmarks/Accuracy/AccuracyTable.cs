using System.CommandLine;
using System.IO.Hashing;
using System.Text;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Experiments;
using EegFoundation.Training;

namespace EegFoundation.Benchmarks.Accuracy;

/// <summary>
/// Runs configs on a protocol through the command line, and prints each beside its baselines as a Markdown table.
/// </summary>
internal static class AccuracyTable
{
    private static readonly Argument<string> Data = new("DATA");
    private static readonly Argument<string[]> Configs = new("CONFIG") { Arity = ArgumentArity.OneOrMore };
    private static readonly Option<string> Name = new Option<string>("--protocol")
    {
        DefaultValueFactory = _ => "two-nights",
    }.AcceptOnlyFromAmong([.. Protocol.ByName.Keys]);

    private static readonly Option<int> Seeds = new("--seeds")
    {
        Description = "How many, from 0.",
        DefaultValueFactory = _ => 1,
    };
    private static readonly Option<string[]> Set = new("--set") { Description = "Sets a key in every config." };
    private static readonly Option<string> Out = new("--out") { DefaultValueFactory = _ => Path.Combine("runs", "accuracy") };

    public static Command Command()
    {
        var command = new Command("accuracy", "Accuracy and κ of configs, pooled over folds and averaged over seeds.")
        {
            Data,
            Configs,
            Name,
            Seeds,
            Set,
            Out,
        };
        command.SetAction(Print);
        return command;
    }

    private static void Print(ParseResult parsed)
    {
        var jobs =
            from config in parsed.GetRequiredValue(Configs)
            from seed in Enumerable.Range(0, parsed.GetValue(Seeds))
            from fold in Protocol.ByName[parsed.GetRequiredValue(Name)]
            select (Config: config, Seed: seed, Fold: fold);
        var results = new System.Collections.Concurrent.ConcurrentDictionary<(string Config, int Seed, Fold Fold), FoldRun>();
        Parallel
            .ForEachAsync(jobs, (job, _) =>
            {
                results[job] = Run(parsed, job.Config, job.Seed, job.Fold);
                return ValueTask.CompletedTask;
            })
            .GetAwaiter()
            .GetResult();

        Console.WriteLine(
            "| Config | Method | Trained | Untrained | Band power | RankMe | Seconds |\n|---|---|---|---|---|---|---|");
        foreach (var config in jobs.GroupBy(job => job.Config, job => (job.Seed, Run: results[job])))
        {
            var runs = config.Select(job => job.Run).ToList();
            string Cell(string method, params string[] features)
            {
                var key = runs[0].Rows.Keys.FirstOrDefault(key => key.Method == method && features.Contains(key.Features));
                var bySeed =
                    key == default
                        ? []
                        : config
                            .GroupBy(job => job.Seed, (_, folds) => ConfusionMatrix.Sum(folds.Select(job => job.Run.Rows[key])))
                            .ToList();
                return bySeed.Count == 0
                    ? ""
                    : $"{bySeed.Average(seed => seed.Accuracy):0.000} / {bySeed.Average(seed => seed.Kappa):0.000}";
            }

            foreach (var (index, method) in runs[0].Rows.Keys.Select(key => key.Method).Distinct().Index())
            {
                var name = index == 0 ? $"`{Path.GetFileNameWithoutExtension(config.Key)}`" : "";
                var tail = index == 0 ? $"{runs.Min(run => run.RankMe):0.0} | {runs.Max(run => run.Seconds):0}" : "|";
                Console.WriteLine(
                    $"| {name} | {method} | {Cell(method, "pretrained", "scratch")} | {Cell(method, "untrained")} | "
                        + $"{Cell(method, "bandpower")} | {tail} |"
                );
            }
        }
    }

    private static FoldRun Run(ParseResult parsed, string config, int seed, Fold fold)
    {
        // The folder is named by all that pretraining depends on, so a change to the evaluation alone reuses the model.
        var overrides = parsed.GetValue(Set) ?? [];
        var recipe = Recipe.Of(ExperimentConfig.Load(config, overrides));
        recipe.Remove("evaluation");
        var hash = XxHash32.HashToUInt32(Encoding.UTF8.GetBytes($"{recipe}{fold}{parsed.GetValue(Data)}"));
        return FoldRun.Run(
            Path.Combine(parsed.GetRequiredValue(Out), $"{Path.GetFileNameWithoutExtension(config)}-{hash:x8}-seed{seed}"),
            [
                parsed.GetRequiredValue(Data),
                "--config",
                config,
                "--seed",
                $"{seed}",
                "--train-subjects",
                fold.Train,
                "--test-subjects",
                fold.Test,
                .. overrides.SelectMany(setting => new[] { "--set", setting }),
            ]);
    }
}
