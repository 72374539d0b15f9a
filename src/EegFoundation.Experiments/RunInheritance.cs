using EegFoundation.Datasets;
using EegFoundation.Datasets.Storage;
using EegFoundation.Experiments.Configs;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Experiments;

/// <summary>What later work on a model takes over from the run that made it.</summary>
internal static class RunInheritance
{
    /// <summary>The run's settings without its subjects' parts, with <paramref name="overrides"/> applied.</summary>
    public static ExperimentConfig Config(RunFolder run, IEnumerable<string> overrides)
    {
        if (File.Exists(run.Config))
        {
            // The task is dropped, so that a model pretrained with a user's own task is evaluated without its assembly.
            string[] unsplit = ["split.train_subjects=", "split.validation_subjects=", "split.test_subjects="];
            return ExperimentConfig.Bind(ConfigFile.Read(run.Config).Without("task"), [.. unsplit, .. overrides]);
        }

        var model = EegModel.ReadConfig(run.Path);
        var defaults = new ExperimentConfig
        {
            Data = model.Data,
            Preprocessing = model.Preprocessing,
            Encoder = model.Encoder,
            Seed = model.Seed,
        };
        return ExperimentConfig.Bind(new YamlReader(defaults.ToYaml(), _ => run.Path).Read()!, overrides);
    }

    /// <summary>
    /// The config for work on a trained model: <paramref name="asked"/> or else the run's own, with the model's encoder,
    /// preprocessing and channels, and no task.
    /// </summary>
    public static ExperimentConfig ConfigFor(EegModel model, RunFolder run, ExperimentConfig? asked, Action<string> warn)
    {
        var config = Options.Validate(asked ?? Config(run, []), "") with
        {
            Encoder = model.Config.Encoder,
            Preprocessing = model.Preprocessing,
            Task = null,
        };
        return ImportedChannels.Over(config, model, warn);
    }

    /// <summary>
    /// Fills the parts that <paramref name="asked"/> leaves empty with the run's subjects, where the store has its test
    /// subjects.
    /// </summary>
    public static SplitOptions Split(RunFolder run, SplitOptions asked, Store store, Action<string> warn)
    {
        var own = File.Exists(run.Config)
            ? ExperimentConfig.Bind(ConfigFile.Read(run.Config).Without("task"), []).Split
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
}
