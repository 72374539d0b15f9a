using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Experiments;

/// <summary>The model that a run starts from, held on the CPU.</summary>
internal sealed class StartingModel(string folder) : IDisposable
{
    public EegModel Model { get; } = EegModel.Load(folder, new RunContext { Device = "cpu" });

    /// <summary>The run that made it.</summary>
    public RunFolder Origin => RunFolder.OfModel(folder);

    /// <summary>A copy on the run's device, which the caller disposes.</summary>
    public EegModel Copy(RunContext context) => EegModel.Load(folder, context);

    /// <summary>The config with the model's encoder and preprocessing. Each key that asks for something else is named.</summary>
    public ExperimentConfig Adopt(ExperimentConfig config, Action<string> warn)
    {
        var defaults = new ExperimentConfig();
        var asked = Lineage
            .Contradictions("encoder", defaults.Encoder, config.Encoder)
            .Concat(Lineage.Contradictions("preprocessing", defaults.Preprocessing, config.Preprocessing))
            .Select(change => change.Key)
            .Union(config.StatedKeys)
            .ToHashSet();

        // Any encoder key asks for its type too. In code, a type that is not the default one asks for all of its keys.
        var asksForEncoder = asked.Any(key => key.StartsWith("encoder.", StringComparison.Ordinal));
        var asksForAll = config.Encoder.GetType() != defaults.Encoder.GetType() && !config.StatedKeys.Contains("encoder");
        var ignored = Lineage
            .Contradictions("encoder", Model.Config.Encoder, config.Encoder)
            .Where(other => asksForAll || asked.Contains(other.Key) || (asksForEncoder && other.Key == "encoder.type"))
            .Concat(
                Lineage
                    .Contradictions("preprocessing", Model.Preprocessing, config.Preprocessing)
                    .Where(other => asked.Contains(other.Key)))
            .Select(other => other.Text)
            .ToList();
        if (ignored.Count > 0)
        {
            warn($"{folder}: the model's own encoder and preprocessing are used: {string.Join("; ", ignored)}.");
        }

        if (ClassifierConfig.HasOwnEncoder(folder))
        {
            warn(
                $"{folder}: the run starts from the encoder as it was before it was trained on labels. To start from the "
                    + "trained one, save what Predictor.LoadFineTuned gives.");
        }

        return ImportedChannels.Over(config, Model, warn) with
        {
            Encoder = Model.Config.Encoder,
            Preprocessing = Model.Preprocessing,
            Evaluation = config.Task is null ? WithFineTuning(config) : config.Evaluation,
        };
    }

    /// <summary>Pretraining anew for a fold cannot take back what this model has seen.</summary>
    public void RefuseSeen(Store store, IEnumerable<string> tested)
    {
        if (tested.Intersect(Model.SeenIn(store)).Order(StringComparer.Ordinal).ToList() is { Count: > 0 } seen)
        {
            throw new EegFoundationException(
                $"{folder}: was pretrained on {string.Join(", ", seen)}, whom the folds would test, which would flatter it. "
                    + "Name other training subjects, or set evaluation.allow_overlap to true.");
        }
    }

    public void Dispose() => Model.Dispose();

    // Where a run without a task would train from scratch, this one fine-tunes, unless the config chooses how to use the model.
    private static EvaluationOptions WithFineTuning(ExperimentConfig config)
    {
        var options = config.Evaluation;
        var isChosen = config.StatedKeys.Contains("evaluation.methods")
            || !options.Methods.SequenceEqual(new EvaluationOptions().Methods);
        return isChosen && options.Methods.Any(method => method != EvaluationMethod.Supervised)
            ? options
            : options with
            {
                Methods = [.. options.Methods, EvaluationMethod.Finetune],
                Primary = options.Primary ?? EvaluationMethod.Finetune,
            };
    }
}
