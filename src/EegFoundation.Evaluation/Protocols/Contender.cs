using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>A method on one kind of features: a row of the results.</summary>
internal sealed record Contender(FeatureSource Source, Method Method)
{
    public bool TrainsNetwork => !FrozenMethods.IsFrozen(Method.Kind);

    /// <summary>Each method with its baselines, in the order of the results.</summary>
    public static List<Contender> All(EegModel model, LabelledData data, EvaluationOptions options)
    {
        FeatureSource[] sources = [FeatureSource.Pretrained, FeatureSource.Untrained, FeatureSource.Bandpower];
        var all = options
            .AllMethods()
            .Where(method => FrozenMethods.IsFrozen(method.Kind))
            .SelectMany(method => sources.Select(source => new Contender(source, method)))
            .ToList();
        var tunes = options.Methods.Contains(EvaluationMethod.Finetune);
        all.AddRange(tunes ? [new(FeatureSource.Pretrained, EvaluationMethod.Finetune)] : []);
        all.AddRange(
            tunes || !model.IsPretrained || options.Methods.Contains(EvaluationMethod.Supervised)
                ? [new(FeatureSource.Scratch, EvaluationMethod.Supervised)]
                : []);
        all.AddRange(options.EyeChannels.Count > 0 ? [new(FeatureSource.Eyes, EvaluationMethod.Linear)] : []);

        // The mean is a linear model without features.
        all.AddRange(data.Labels.Numeric ? [new(FeatureSource.TrainingMean, EvaluationMethod.Linear)] : []);
        return all.FindAll(contender => model.IsPretrained || contender.Source != FeatureSource.Pretrained);
    }

    /// <summary>Computes the features that it needs, with all ranks, before its fits are dealt out to single ones.</summary>
    public void Embed(FeatureBank features, EvaluationOptions options, RunContext context)
    {
        if (!TrainsNetwork && Source != FeatureSource.TrainingMean)
        {
            features.Of(Source, FrozenMethods.KindOf(Method.Kind, options.For(Method)), context);
        }
    }

    /// <summary>Whether it trains a network on batches that the ranks can share equally.</summary>
    public bool CanShareBatches(EvaluationOptions options, Communicator ranks) =>
        TrainsNetwork && FineTuner.OptionsOf(Method.Kind, options).BatchSize % ranks.Size == 0;
}
