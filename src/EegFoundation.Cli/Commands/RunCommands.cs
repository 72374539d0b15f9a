using System.CommandLine;
using EegFoundation.Datasets;
using EegFoundation.Experiments;
using EegFoundation.Runtime;

namespace EegFoundation.Cli.Commands;

/// <summary><c>run</c>, and its three stages on their own.</summary>
internal static class RunCommands
{
    public static Command Run()
    {
        var output = Flags.Out("The run folder.");
        return Flags.Command(
            "run",
            "Prepares, pretrains, evaluates and reports.",
            [Flags.Data],
            [Flags.Config, output, Flags.From, .. Flags.Experiment],
            (parsed, context) =>
            {
                var (data, folder) = (parsed.GetRequiredValue(Flags.Data), parsed.GetRequiredValue(output));
                var config = Flags.LoadConfig(parsed);
                Console.WriteLine(
                    parsed.GetValue(Flags.From) is { } start
                        ? Experiment.RunFrom(start, data, config, folder, context)
                        : Experiment.Run(data, config, folder, context));
            });
    }

    public static Command Prepare()
    {
        var output = Flags.Out("The store's folder.");
        Option[] options = [Flags.Config, output, Flags.Set, Flags.Threads, Flags.Plugin];
        return Flags.Command(
            "prepare",
            "Preprocesses recordings into a store, doing only what is missing.",
            [Flags.Data],
            options,
            (parsed, context) =>
            {
                var (data, config) = (parsed.GetRequiredValue(Flags.Data), Flags.LoadConfig(parsed));
                if (Store.Exists(data))
                {
                    throw new EegFoundationException($"{data}: is a prepared store already; give the raw recordings.");
                }

                Console.WriteLine(
                    Store.Prepare(data, parsed.GetRequiredValue(output), config.Data, config.Preprocessing, context).Summarize());
            });
    }

    public static Command Pretrain()
    {
        var output = Flags.Out("The run folder; an unfinished run there is resumed.");
        return Flags.Command(
            "pretrain",
            "Pretrains an encoder.",
            [Flags.Data],
            [Flags.Config, output, Flags.From, .. Flags.Experiment],
            (parsed, context) =>
            {
                var (data, folder) = (parsed.GetRequiredValue(Flags.Data), parsed.GetRequiredValue(output));
                var (config, start) = (Flags.LoadConfig(parsed), parsed.GetValue(Flags.From));
                using var model = start is null
                    ? Experiment.Pretrain(data, config, folder, context)
                    : Experiment.PretrainFrom(start, data, config, folder, context);
                var whose = start is null ? "" : ", with its ancestors'";
                Console.WriteLine($"pretrained on {model.PretrainedOn.Count} subjects{whose}: {new RunFolder(folder).Model}");
            });
    }

    public static Command Evaluate()
    {
        var output = Flags.Out("The folder for the results.");
        var configFile = new Option<string>("--config")
        {
            Description = "A config for data, split and evaluation; by default the run's own.",
        };
        var modelFolders = new Option<string[]>(Flags.Model.Name)
        {
            Description = "A run folder or a model folder; repeat it to compare several under one split.",
            Required = true,
        };
        Option[] options = [modelFolders, output, configFile, .. Flags.Experiment];
        return Flags.Command("evaluate", "Scores a model beside its baselines.", [Flags.Data], options, (parsed, context) =>
        {
            var (models, overrides) = (parsed.GetRequiredValue(modelFolders), parsed.GetValue(Flags.Set) ?? []);
            if (
                overrides.FirstOrDefault(setting =>
                    setting.Split('.', '=')[0] is "encoder" or "preprocessing" or "task" or "training"
                ) is
                { } idle)
            {
                context.Warn($"--set {idle} has no effect: the model is trained already.");
            }

            var config = parsed.GetValue(configFile) is { } path
                ? ExperimentConfig.Load(path, overrides)
                : RunInheritance.Config(Experiment.LeaderOf(models), overrides);
            config = Flags.Apply(parsed, config);
            var (data, folder) = (parsed.GetRequiredValue(Flags.Data), parsed.GetRequiredValue(output));
            if (models is [var model])
            {
                Console.WriteLine(Experiment.Evaluate(data, model, folder, config, context));
                return;
            }

            var folders = Experiment.FoldersFor(models, folder);
            foreach (var (own, result) in folders.Zip(Experiment.Compare(data, models, folder, config, context)))
            {
                Console.WriteLine($"{own}:\n{result}\n");
            }

            if (context.Communicator.Writes)
            {
                CompareCommand.Show(folders, Path.Combine(folder, "comparison.html"), context);
            }
        });
    }
}
