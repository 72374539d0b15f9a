using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Experiments.Sweeps;
using EegFoundation.Runtime;
using EegFoundation.Training.Monitors;

namespace EegFoundation.Experiments;

public static partial class Experiment
{
    /// <summary>
    /// Runs every setting with every seed under one split, each in a run folder within <paramref name="folder"/>, and writes
    /// <c>sweep.csv</c> and <c>figures/sweep.png</c> there. Finished runs are kept, and an unfinished one is resumed. It picks no
    /// winner. If a run fails, the others are finished and tabulated before the failure is thrown. Under MPI, the
    /// runs are dealt out to the ranks.
    /// </summary>
    public static SweepResult Sweep(
        string data,
        ExperimentConfig config,
        SweepOptions options,
        string folder,
        RunContext? context = null,
        IReadOnlyList<EncoderMonitor>? monitors = null)
    {
        context ??= new RunContext();
        using var start = options.From is null ? null : new StartingModel(options.From);
        var once = WarningOnce(context);
        var settings = SweepSetting.All(config, options, start, once.Warn);
        using var held = context.Communicator.Writes ? SweepFolder.Claim(folder) : null;
        context.Communicator.WaitForAll();
        var planned = PlanSweep(data, settings, options.Seeds, start, folder, once);

        var meter = new ProgressMeter(context, "sweep", planned.Count);
        var faults = SharedWork.Deal([.. planned.Index()], context, (run, alone) =>
        {
            var fault = Finish(run.Item, start, alone, monitors ?? []);
            meter.Report(Math.Min(planned.Count, run.Index + context.Communicator.Size), run.Item.Folder.Name);
            return fault;
        });
        var failures = faults.OfType<string>().ToList();
        var runs = planned
            .Where((_, index) => faults[index] is null)
            .Select(run =>
                new SweepRun(run.Setting.Values, run.Config.Seed, run.Folder.Path, EvaluationResult.Load(run.Folder.Results)))
            .ToList();

        var sweep = new SweepResult(runs);
        if (runs.Count > 0 && context.Communicator.Writes)
        {
            SweepFolder.Save(sweep, folder);
        }

        context.Communicator.WaitForAll();
        return failures.Count == 0
            ? sweep
            : throw new EegFoundationException(
                $"{folder}: {failures.Count} of {planned.Count} runs failed"
                    + (runs.Count > 0 ? $", and {SweepFolder.TableName} holds the others" : "")
                    + $". The first is {failures[0]}");
    }

    // Every setting is checked against its data before the first one is trained.
    private static List<PlannedRun> PlanSweep(
        string data,
        List<SweepSetting> settings,
        int seeds,
        StartingModel? start,
        string folder,
        RunContext context)
    {
        var planned = new List<PlannedRun>();
        SubjectSplit? shared = null;
        foreach (var setting in settings)
        {
            var store = SweepFolder.PrepareStore(data, setting.Config, folder, planned.Select(run => run.Store), context);
            var config = WithNamesOf(store, setting.Config, context);
            shared ??= SplitOf(store, config, start);
            config = config with
            {
                Split = config.Split with
                {
                    TrainSubjects = shared.Train,
                    ValidationSubjects = shared.Validation,
                    TestSubjects = shared.Test,
                    Seed = config.Split.Seed ?? config.Seed,
                },
            };
            PlanEvaluation(start, store, SplitOf(store, config, start), config, new RunFolder(folder), context);
            planned.AddRange(
                Enumerable
                    .Range(config.Seed, seeds)
                    .Select(seed => new PlannedRun(setting, config with { Seed = seed }, store, start, folder)));
        }

        return planned;
    }

    /// <summary>Brings a run to its end, unless it is there already. Gives the reason if it fails, and otherwise null.</summary>
    private static string? Finish(
        PlannedRun run, StartingModel? start, RunContext context, IReadOnlyList<EncoderMonitor> monitors)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var named = context with { Warn = message => context.Warn($"{run.Folder.Name}: {message}") };
        try
        {
            if (run.FindResult() is null)
            {
                run.MarkUnfinished();
                RunWhole(start, run.Store.Folder, run.Config, run.Folder, named, monitors);
                run.MarkFinished();
            }

            return null;
        }
        catch (EegFoundationException failure)
        {
            named.Warn($"failed: {failure.Message}");
            return $"{run.Folder.Name}: {failure.Message}";
        }
    }

    private static RunContext WarningOnce(RunContext context)
    {
        var said = new HashSet<string>();
        return context with
        {
            Warn = message =>
            {
                if (said.Add(message))
                {
                    context.Warn(message);
                }
            },
        };
    }
}
