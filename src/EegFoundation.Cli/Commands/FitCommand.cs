using System.CommandLine;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Classifiers;
using EegFoundation.Experiments;
using EegFoundation.Runtime;

namespace EegFoundation.Cli.Commands;

internal static class FitCommand
{
    public static Command Create()
    {
        var output = Flags.Out("The folder for the model and its classifier.");
        var method = new Option<string>("--method")
        {
            Description = "A method of evaluation, or a classifier of your own; by default the primary one.",
        };
        var configFile = new Option<string>("--config")
        {
            Description = "A config for data and evaluation; by default the run's own.",
        };
        Option[] options = [Flags.Model, output, method, configFile, Flags.Seed, Flags.Set, .. Flags.Compute];
        const string Description = "Trains a classifier on all labelled subjects, for predict.";
        return Flags.Command("fit", Description, [Flags.Data], options, (parsed, context) =>
        {
            var (model, overrides) = (parsed.GetRequiredValue(Flags.Model), parsed.GetValue(Flags.Set) ?? []);
            string[] idle = ["encoder", "preprocessing", "task", "training"];
            foreach (var setting in overrides.Where(setting => idle.Contains(setting.Split('.', '=')[0])))
            {
                context.Warn($"--set {setting} has no effect: the model is trained already.");
            }

            var config = parsed.GetValue(configFile) is { } path
                ? ExperimentConfig.Load(path, overrides)
                : RunInheritance.Config(RunFolder.OfModel(model), overrides);
            var (evaluation, kind) = Choose(config.Evaluation, parsed.GetValue(method));
            config = config with { Evaluation = evaluation, Seed = parsed.GetValue(Flags.Seed) ?? config.Seed };
            var (data, folder) = (parsed.GetRequiredValue(Flags.Data), parsed.GetRequiredValue(output));
            var result = Experiment.Fit(data, model, folder, config, kind, context);
            Console.WriteLine($"{result}\nThe classifier is in {new RunFolder(folder).Model}.");
        });
    }

    // A classifier that the config does not list has its default settings.
    private static (EvaluationOptions Options, EvaluationMethod? Kind) Choose(EvaluationOptions options, string? name)
    {
        if (name is null)
        {
            return (options, null);
        }

        var types = Registry.All(typeof(ClassifierOptions));
        List<Method> known =
        [
            .. Enum.GetValues<EvaluationMethod>().Select(kind => new Method(kind)),
            .. options.AllMethods(),
            .. types.Select(type => new Method(EvaluationMethod.Custom, Registry.NameOf(type))),
        ];
        var index = known.FindIndex(method => TextFile.Fold($"{method}") == TextFile.Fold(name));
        var chosen = index >= 0
            ? known[index]
            : throw new EegFoundationException(
                $"--method is '{name}'; it must be one of {string.Join(", ", known.Distinct())}. Your own needs --plugin.");
        if (chosen.Classifier is null)
        {
            return (options, chosen.Kind);
        }

        var own = options.For(chosen).Classifiers is [var listed]
            ? listed
            : (ClassifierOptions)Activator.CreateInstance(Registry.Find(typeof(ClassifierOptions), chosen.Classifier))!;
        return (options with { Classifiers = [own] }, chosen.Kind);
    }
}
