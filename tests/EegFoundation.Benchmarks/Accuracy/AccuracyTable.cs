using System.Collections.Concurrent;
using System.CommandLine;
using System.IO.Hashing;
using System.Text;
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
    private static readonly Option<string[]> Retest = new("--retest")
    {
        Description = "Also tests the same models on the test subjects' files in these folders.",
        AllowMultipleArgumentsPerToken = true,
    };
    private static readonly Option<string> Out = new("--out") { DefaultValueFactory = _ => Path.Combine("runs", "accuracy") };

    public static Command Command()
    {
        var command = new Command("accuracy", "Accuracy, κ and F1 of configs, pooled over folds and averaged over seeds.")
        {
            Data,
            Configs,
            Name,
            Seeds,
            Set,
            Retest,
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
            select new Job(config, seed, fold);
        var runs = InParallel(jobs, job => Run(parsed, job.Config, job.Seed, job.Fold));
        Print(jobs, runs);
        foreach (var other in parsed.GetValue(Retest) ?? [])
        {
            Console.WriteLine($"\nTested on {other}:\n");
            Print(jobs, InParallel(jobs, job => runs[job].Retest(parsed.GetRequiredValue(Data), other, job.Fold)));
        }
    }

    private static void Print(IEnumerable<Job> jobs, IReadOnlyDictionary<Job, FoldRun> runs)
    {
        Console.WriteLine(MarkdownTable.Header);
        foreach (var config in jobs.GroupBy(job => job.Config))
        {
            var bySeed = config.GroupBy(job => job.Seed, (_, folds) => folds.Select(job => runs[job]).ToArray()).ToList();
            Console.WriteLine(string.Join('\n', MarkdownTable.Rows(Path.GetFileNameWithoutExtension(config.Key), bySeed)));
        }
    }

    private static ConcurrentDictionary<Job, FoldRun> InParallel(IEnumerable<Job> jobs, Func<Job, FoldRun> run)
    {
        var runs = new ConcurrentDictionary<Job, FoldRun>();
        Parallel.ForEach(
            Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            job => runs[job] = run(job));
        return runs;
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

    private sealed record Job(string Config, int Seed, Fold Fold);
}
