using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Experiments.Sweeps;
using EegFoundation.Runtime;
using EegFoundation.Training.Monitors;

namespace EegFoundation.Experiments;

public static partial class Experiment
{
    /// <summary>
    /// Runs every setting with every seed under one split, each in a run folder within <paramref name="folder"/>, and writes
    /// <c>sweep.csv</c> and <c>figures/sweep.png</c> there. Finished runs are kept, and an unfinished one is resumed. It picks no
    /// winner. If a run fails, the others are finished and tabulated before the failure is thrown.
    /// </summary>
    public static SweepResult Sweep(
        string data,
        ExperimentConfig config,
        SweepOptions options,
        string folder,
        RunContext? context = null,
        IReadOnlyList<EncoderMonitor>? monitors = null)
    {
        context = (context ?? new RunContext()).Alone();
        using var start = options.From is null ? null : new StartingModel(options.From);
        var once = WarningOnce(context);
        var settings = SweepSetting.All(config, options, start, once.Warn);
        using var held = SweepFolder.Claim(folder);
        var planned = PlanSweep(data, settings, options.Seeds, start, folder, once);

        var (runs, failures) = (new List<SweepRun>(), new List<string>());
        var meter = new ProgressMeter(context, "sweep", planned.Count);
        foreach (var (done, run) in planned.Index())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var named = context with { Warn = message => context.Warn($"{run.Folder.Name}: {message}") };
            try
            {
                var result = run.FindResult() ?? RunAndMark(run, start, named, monitors ?? []);
                runs.Add(new SweepRun(run.Setting.Values, run.Config.Seed, run.Folder.Path, result));
            }
            catch (EegFoundationException failure)
            {
                named.Warn($"failed: {failure.Message}");
                failures.Add($"{run.Folder.Name}: {failure.Message}");
            }

            meter.Report(done + 1, run.Folder.Name);
        }

        var sweep = new SweepResult(runs);
        if (runs.Count > 0)
        {
            SweepFolder.Save(sweep, folder);
        }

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

    private static EvaluationResult RunAndMark(
        PlannedRun run,
        StartingModel? start,
        RunContext context,
        IReadOnlyList<EncoderMonitor> monitors)
    {
        run.MarkUnfinished();
        var result = RunWhole(start, run.Store.Folder, run.Config, run.Folder, context, monitors);
        run.MarkFinished();
        return result;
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
