using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Experiments;

public static partial class Experiment
{
    /// <summary>
    /// Evaluates several models under one config and one split, each with its own preprocessing and beside its own baselines.
    /// Test subjects that nobody names are drawn from those that no model is known to have seen. The results are in the models'
    /// order, and each is written into a folder within <paramref name="folder"/> that is named as its model's.
    /// <paramref name="config"/> is by default that of the first model that was not imported, or else of the first.
    /// </summary>
    public static IReadOnlyList<EvaluationResult> Compare(
        string data,
        IReadOnlyList<string> modelFolders,
        string folder,
        ExperimentConfig? config = null,
        RunContext? context = null)
    {
        context = WarningOnce(context ?? new RunContext());
        var leader = LeaderOf(modelFolders);
        var outputs = FoldersFor(modelFolders, folder);
        config = Options.Validate(config ?? RunInheritance.Config(leader, []), "");

        // All stores come first, so that a model that cannot read the data is found before another is evaluated.
        var (stores, seen) = (new List<Store>(), new HashSet<string>());
        foreach (var (modelFolder, output) in modelFolders.Zip(outputs, (model, path) => (model, new RunFolder(path))))
        {
            using var model = EegModel.Load(modelFolder, context with { Device = "cpu" });
            using var held = RunClaim.ForEvaluation(output, RunFolder.OfModel(modelFolder), model, context);
            context.Communicator.WaitForAll();
            var own = ImportedChannels.Over(config, model, context.Warn);
            stores.Add(Store.Resume(data, output.Store, own.Data, model.Preprocessing, context));
            seen.UnionWith(model.SeenIn(stores[^1]));
        }

        if (stores.SelectMany(store => store.Subjects).FirstOrDefault(name => !stores.All(store => store.Subjects.Contains(name)))
            is { } lacking)
        {
            throw new EegFoundationException(
                $"{data}: not every model can read the subject '{lacking}'; leave it out, or import with other channels.");
        }

        var parts = RunInheritance.Split(leader, WithNamesOf(stores[0], config, context).Split, stores[0], context.Warn);
        var split = SubjectSplit.Create(stores[0], parts, config.Seed, seen);
        parts = parts with { TrainSubjects = split.Train, ValidationSubjects = split.Validation, TestSubjects = split.Test };
        config = config with { Split = parts };
        return [.. modelFolders.Zip(outputs, (model, output) => Evaluate(data, model, output, config, context))];
    }

    /// <summary>The run whose settings a comparison takes by default. An imported model knows nothing of the labels.</summary>
    internal static RunFolder LeaderOf(IReadOnlyList<string> modelFolders) =>
        modelFolders
            .OrderBy(model => EegModel.ReadConfig(model).Published is not null)
            .ThenBy(model => !File.Exists(RunFolder.OfModel(model).In(ExperimentConfig.FileName)))
            .Select(RunFolder.OfModel)
            .FirstOrDefault()
        ?? throw new EegFoundationException("A comparison needs at least one model.");

    /// <summary>Where a comparison writes each model's results. Folders of one name are told apart by their place.</summary>
    internal static List<string> FoldersFor(IReadOnlyList<string> modelFolders, string folder)
    {
        var names = modelFolders.Select(model => RunFolder.OfModel(model).Name).ToList();
        var areDistinct = names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Count;
        return [.. names.Select((name, index) => Path.Combine(folder, areDistinct ? name : $"{index + 1}-{name}"))];
    }
}
