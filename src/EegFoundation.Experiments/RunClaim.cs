using EegFoundation.Models;
using EegFoundation.Runtime;
using EegFoundation.Training;

namespace EegFoundation.Experiments;

/// <summary>Decides whether a run may take a folder, so that nothing of another run is lost.</summary>
internal static class RunClaim
{
    /// <summary>
    /// Takes the folder for a run of <paramref name="config"/>, after the checks that need no data. One process holds it.
    /// </summary>
    public static FolderLock? ForTraining(RunFolder run, ExperimentConfig config, StartingModel? start, RunContext context)
    {
        Options.Validate(config, "");
        Devices.Resolve(context);
        RefuseUsersConfig(run);
        RefuseOtherStart(run, config, start);
        RefuseModelFolder(run);
        RefuseOtherSettings(run, config);
        return context.Communicator.Writes ? FolderLock.Take(run.Path) : null;
    }

    /// <summary>Takes the folder for the results of a model from <paramref name="origin"/>. One process holds it.</summary>
    public static FolderLock? ForEvaluation(RunFolder run, RunFolder origin, EegModel model, RunContext context)
    {
        if (!context.Communicator.Writes)
        {
            return null;
        }

        RefuseUsersConfig(run);
        if (!run.IsSameAs(origin))
        {
            RefuseModelFolder(run);
        }

        if (HoldsTraining(run, model) && !run.IsSameAs(origin))
        {
            throw new EegFoundationException($"{run.Path}: holds another run, whose results would be lost; use another folder.");
        }

        return FolderLock.Take(run.Path);
    }

    private static bool HoldsTraining(RunFolder run, EegModel model)
    {
        if (run.HasCheckpoints || run.HasMetrics)
        {
            return true;
        }

        // A run without pretraining has neither checkpoints nor metrics; its classifier is all that it trained.
        return File.Exists(run.Results)
            && Directory.Exists(run.Model)
            && EegModel.ReadConfig(run.Path) is { Task: null } own
            && Json.Differences(Json.ToNode(own), Json.ToNode(model.Config)).Any();
    }

    private static void RefuseOtherSettings(RunFolder run, ExperimentConfig config)
    {
        var hasStarted = File.Exists(run.Config) && (run.HasCheckpoints || Directory.Exists(run.Model));
        if (!hasStarted)
        {
            return;
        }

        // Labels, split and evaluation may change, as long as the same recordings are pretrained on: the checkpoint checks that.
        var before = Recipe.Of(ExperimentConfig.Load(run.Config));
        before.Remove("evaluation");
        before.Remove("split");
        before["data"]!.AsObject().Remove("labels");
        if (Json.Differences(before, Recipe.Of(config)).ToList() is { Count: > 0 } changed)
        {
            throw new EegFoundationException(
                $"{run.Path}: holds a run with other settings ({string.Join("; ", changed)}). Use its settings, or another "
                    + "folder.");
        }
    }

    // An unfinished run has no model yet; its checkpoint knows where it started.
    private static void RefuseOtherStart(RunFolder run, ExperimentConfig config, StartingModel? start)
    {
        if (start is not null && run.IsSameAs(start.Origin))
        {
            throw new EegFoundationException(
                $"{run.Path}: holds the model to start from, which would be lost; use another folder.");
        }

        if (!EegModel.Exists(run.Path))
        {
            return;
        }

        // Without a task, a run's model is the very one that it started from.
        var own = EegModel.ReadConfig(run.Path);
        var before =
            config.Task is not null ? own.Parent?.Checksum
            : own.Task is null && start is null ? null
            : Lineage.ChecksumOfSaved(run.Model);
        var now = start is null ? null : Lineage.Checksum(start.Model);
        if (before != now && (start is not null || config.Task is not null || !run.HasCheckpoints))
        {
            static string Show(string? checksum) => checksum is null ? "no model" : $"the model {checksum}";
            throw new EegFoundationException(
                $"{run.Path}: holds a run with another start ({Show(before)} before, {Show(now)} now). Start it as before, or "
                    + "use another folder.");
        }
    }

    // A run's model/ is found before the files beside it, so the folder's name would come to mean another model.
    private static void RefuseModelFolder(RunFolder run)
    {
        if (EegModel.IsModelFolder(run.Path))
        {
            throw new EegFoundationException($"{run.Path}: holds a model that this one would hide; use another folder.");
        }
    }

    private static void RefuseUsersConfig(RunFolder run)
    {
        if (File.Exists(run.Config)
            && !run.HasCheckpoints
            && File.ReadLines(run.Config).FirstOrDefault() != ExperimentConfig.Heading)
        {
            throw new EegFoundationException(
                $"{run.Config}: would be replaced by the resolved config; rename it, or use another folder.");
        }
    }
}
