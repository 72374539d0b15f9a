using EegFoundation.Datasets;
using EegFoundation.Datasets.Storage;
using EegFoundation.Datasets.Windows;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Experiments.Configs;
using EegFoundation.Experiments.Plots;
using EegFoundation.Models;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;

namespace EegFoundation.Experiments;

/// <summary>The files of one run.</summary>
internal sealed record RunFolder(string Path)
{
    public string Store => In("store");

    public string Model => In(EegModel.FolderName);

    public string Results => In(ResultFile.FileName);

    public string Report => In("report.html");

    public string Name => new DirectoryInfo(Path).Name;

    public bool HasCheckpoints => Checkpoints.Exist(In(Checkpoints.FolderName));

    private string Config => In(ExperimentConfig.FileName);

    /// <summary>The run that a model belongs to, given either folder.</summary>
    public static RunFolder OfModel(string folder)
    {
        var model = new DirectoryInfo(EegModel.Locate(folder));
        return new RunFolder(model is { Name: EegModel.FolderName, Parent: { } run } ? run.FullName : model.FullName);
    }

    public string In(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>
    /// Takes the folder for a run of <paramref name="config"/>, after the checks that need no data. One process holds it.
    /// </summary>
    public FolderLock? Claim(ExperimentConfig config, StartingModel? start, RunContext context)
    {
        Options.Validate(config, "");
        Devices.Resolve(context);
        KeepOwnConfig();
        KeepModelOfOtherStart(config, start);
        if (File.Exists(Config) && (HasCheckpoints || Directory.Exists(Model)))
        {
            // Labels, split and evaluation may change, as long as the same recordings are pretrained on: the checkpoint checks
            // that.
            var before = Recipe.Of(ExperimentConfig.Load(Config));
            before.Remove("evaluation");
            before.Remove("split");
            before["data"]!.AsObject().Remove("labels");
            if (Json.Differences(before, Recipe.Of(config)).ToList() is { Count: > 0 } changed)
            {
                throw new EegFoundationException(
                    $"{Path}: holds a run with other settings ({string.Join("; ", changed)}). Use its settings, or another "
                        + "folder."
                );
            }
        }

        return context.Communicator.Writes ? FolderLock.Take(Path) : null;
    }

    /// <summary>The rank that writes checks the folder and holds it.</summary>
    public FolderLock? ClaimForEvaluation(RunFolder origin, EegModel model, RunContext context)
    {
        if (!context.Communicator.Writes)
        {
            return null;
        }

        KeepOwnConfig();

        // A run without pretraining has neither checkpoints nor metrics; its classifier is all that it trained.
        var isRun =
            HasCheckpoints
            || File.Exists(In(MetricsLog.FileName))
            || (
                File.Exists(Results)
                && Directory.Exists(Model)
                && EegModel.ReadConfig(Path) is { Task: null } own
                && Json.Differences(Json.ToNode(own), Json.ToNode(model.Config)).Any());
        return isRun && System.IO.Path.GetRelativePath(origin.Path, Path) != "."
            ? throw new EegFoundationException($"{Path}: holds another run, whose results would be lost; use another folder.")
            : FolderLock.Take(Path);
    }

    /// <summary>The run's settings without its subjects' parts, with <paramref name="overrides"/> applied.</summary>
    public ExperimentConfig ConfigForEvaluation(IEnumerable<string> overrides)
    {
        if (File.Exists(Config))
        {
            // The task is dropped, so that a model pretrained with a user's own task is evaluated without its assembly.
            string[] unsplit = ["split.train_subjects=", "split.validation_subjects=", "split.test_subjects="];
            return ExperimentConfig.Bind(ConfigFile.Read(Config).Without("task"), [.. unsplit, .. overrides]);
        }

        var model = EegModel.ReadConfig(Path);
        var defaults = new ExperimentConfig
        {
            Data = model.Data,
            Preprocessing = model.Preprocessing,
            Encoder = model.Encoder,
            Seed = model.Seed,
        };
        return ExperimentConfig.Bind(new YamlReader(defaults.ToYaml(), _ => Path).Read()!, overrides);
    }

    /// <summary>
    /// Fills the parts that <paramref name="asked"/> leaves empty with this run's subjects, where the store has its test
    /// subjects.
    /// </summary>
    public SplitOptions InheritSplit(SplitOptions asked, Store store, Action<string> warn)
    {
        var own = File.Exists(Config)
            ? ExperimentConfig.Bind(ConfigFile.Read(Config).Without("task"), []).Split
            : new SplitOptions();
        var names = new FormerNames(store);
        if (!names.SubjectsAmong(own.TestSubjects).Any())
        {
            return asked;
        }

        own = names.Translate(own, warn);
        var free = store
            .Subjects.Except([.. asked.TrainSubjects, .. asked.ValidationSubjects, .. asked.TestSubjects])
            .ToHashSet();
        IReadOnlyList<string> Part(Func<SplitOptions, IReadOnlyList<string>> part) =>
            part(asked).Count > 0 ? part(asked) : [.. part(own).Where(free.Contains)];
        return asked with
        {
            TrainSubjects = Part(split => split.TrainSubjects),
            ValidationSubjects = Part(split => split.ValidationSubjects),
            TestSubjects = Part(split => split.TestSubjects),
        };
    }

    public void SaveConfig(ExperimentConfig config, SubjectSplit split) =>
        (
            config with
            {
                Split = config.Split with
                {
                    TrainSubjects = split.Train,
                    ValidationSubjects = split.Validation,
                    TestSubjects = split.Test,
                },
            }
        ).Save(Config);

    /// <summary>Writes the scored windows' rows.</summary>
    public void SaveEmbeddings(LabelledData data, FeatureRows embeddings)
    {
        var scored = embeddings.Take(data.SelectAll().Scored);
        NpyWriter.Write(In("embeddings.npy"), scored.Count, scored.Width, stream =>
            scored.ForEachBlock((_, block) => stream.Write(block.bytes)));

        object[] Cells(LabelledWindow row) =>
            [
                row.Window.Recording.Id,
                row.Window.Recording.Subject,
                row.Window.OnsetS,
                data.LabelOf(row),
                row.Window.Channel is { } channel ? row.Window.Recording.Entry.Channels[channel].Label : "",
            ];
        var rows = data.Windows.Where(window => window.IsScored).Select(Cells);
        CsvFile.Write(In("windows.csv"), rows.Prepend(["recording", "subject", "onset_s", "label", "channel"]));
    }

    public void SaveFigures(IReadOnlyList<TaskFigure> figures)
    {
        foreach (var source in figures)
        {
            using var figure = TaskPlots.Draw(source);
            figure.Save(Path);
        }
    }

    // An unfinished run has no model yet; its checkpoint knows where it started.
    private void KeepModelOfOtherStart(ExperimentConfig config, StartingModel? start)
    {
        if (start is not null && System.IO.Path.GetRelativePath(start.Origin.Path, Path) == ".")
        {
            throw new EegFoundationException($"{Path}: holds the model to start from, which would be lost; use another folder.");
        }

        if (!EegModel.Exists(Path))
        {
            return;
        }

        // Without a task, a run's model is the very one that it started from.
        var own = EegModel.ReadConfig(Path);
        var before =
            config.Task is not null ? own.Parent?.Checksum
            : own.Task is null && start is null ? null
            : Lineage.ChecksumOfSaved(Model);
        var now = start is null ? null : Lineage.Checksum(start.Model);
        if (before != now && (start is not null || config.Task is not null || !HasCheckpoints))
        {
            static string Show(string? checksum) => checksum is null ? "no model" : $"the model {checksum}";
            throw new EegFoundationException(
                $"{Path}: holds a run with another start ({Show(before)} before, {Show(now)} now). Start it as before, or use "
                    + "another folder.");
        }
    }

    private void KeepOwnConfig()
    {
        if (File.Exists(Config) && !HasCheckpoints && File.ReadLines(Config).FirstOrDefault() != ExperimentConfig.Heading)
        {
            throw new EegFoundationException(
                $"{Config}: would be replaced by the resolved config; rename it, or use another folder.");
        }
    }
}
