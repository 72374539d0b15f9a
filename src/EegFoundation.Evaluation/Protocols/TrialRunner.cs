using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>Fits and tests every method of one model, and its baselines. Features are computed once, for all trials.</summary>
internal sealed class TrialRunner(EegModel model, LabelledData data, EvaluationOptions options, RunContext context) : IDisposable
{
    private readonly Dictionary<(FeatureSource, FeatureKind), Tensor> features = [];
    private readonly EegModel untrained = EegModel.Untrained(model.Config, model.Encoder.Device());

    /// <summary>Where training on labels keeps its checkpoints; null for nowhere.</summary>
    public string? Folder { get; init; }

    /// <summary>The runner that has the baselines' features, which do not depend on pretraining; null for this one.</summary>
    public TrialRunner? Baselines { get; init; }

    /// <summary>Each method with its baselines, in the order of the results.</summary>
    public IEnumerable<(FeatureSource Source, EvaluationMethod Method)> Pairs()
    {
        FeatureSource[] sources = [FeatureSource.Pretrained, FeatureSource.Untrained, FeatureSource.Bandpower];
        var frozen = options
            .Methods.Distinct()
            .Where(FrozenMethods.IsFrozen)
            .SelectMany(method => sources.Select(source => (source, method)))
            .ToList();
        var tunes = options.Methods.Contains(EvaluationMethod.Finetune);
        frozen.AddRange(tunes ? [(FeatureSource.Pretrained, EvaluationMethod.Finetune)] : []);
        frozen.AddRange(
            tunes || !model.IsPretrained || options.Methods.Contains(EvaluationMethod.Supervised)
                ? [(FeatureSource.Scratch, EvaluationMethod.Supervised)]
                : []);
        return frozen.Where(pair => model.IsPretrained || pair.source != FeatureSource.Pretrained);
    }

    /// <summary><paramref name="keep"/> sees the fitted classifier before it is disposed.</summary>
    public Outcome Run(Trial trial, FeatureSource source, EvaluationMethod method, Action<FittedClassifier>? keep = null)
    {
        var (train, validation, test) = (data.Select(trial.Train), data.Select(trial.Validation), data.Select(trial.Test));
        var seed = trial.Seed.Derive(method.ToString());
        context.Cancellation.ThrowIfCancellationRequested();
        if (!FrozenMethods.IsFrozen(method))
        {
            var (network, step) = new FineTuner(data.Labels, options, Folder, context).Train(
                method,
                Start(source),
                train,
                validation,
                seed);
            using (network)
            {
                keep?.Invoke(new FittedClassifier(method, options, network.state_dict()));
                using var probabilities = network.Predict(test.Windows, context);
                return Outcome.Of(probabilities, test, data.Labels) with { Setting = step };
            }
        }

        using var scope = NewDisposeScope();
        var rowsOf = Reader(source, FrozenMethods.KindOf(method), train);
        Outcome Test(Classifier classifier, Selection part) =>
            Outcome.Of(classifier.Probabilities(rowsOf(part), part.Runs), part, data.Labels);

        var candidates = new FrozenMethods(options, data.Classes.Count, context.Cancellation).Candidates(method).ToList();
        var chooses = validation.Scored.Length > 0 && candidates.Count > 1;
        var (chosen, setting) = !chooses
            ? (candidates[0].Methods, "")
            : candidates.MaxBy(candidate =>
            {
                using var candidateScope = NewDisposeScope();
                using var tried = candidate.Methods.Fit(method, rowsOf(train), train, seed);
                return Test(tried, validation).Confusion.Kappa;
            });
        using var fitted = chosen.Fit(method, rowsOf(train), train, seed);
        keep?.Invoke(new FittedClassifier(method, chosen.Options, fitted.State));
        return Test(fitted, test) with { Setting = setting };
    }

    /// <summary>A row for each window of the labelled data. The tensor stays the runner's.</summary>
    public Tensor Features(FeatureSource source, FeatureKind kind)
    {
        if (source != FeatureSource.Pretrained && Baselines is not null)
        {
            return Baselines.Features(source, kind);
        }

        if (!features.TryGetValue((source, kind), out var known))
        {
            var (reader, stage) = (new FrozenFeatures(Start(source), data.Labels, context), $"embed ({Json.ToNode(source)})");
            Window[] windows = [.. data.Windows.Select(window => window.Window)];
            known =
                source == FeatureSource.Bandpower ? reader.BandPowers(windows, kind, stage) : reader.Embed(windows, kind, stage);
            features[(source, kind)] = known.DetachFromDisposeScope();
        }

        return known;
    }

    public void Dispose()
    {
        untrained.Dispose();
        features.Values.ToList().ForEach(values => values.Dispose());
    }

    private Encoder Start(FeatureSource source) => (source == FeatureSource.Pretrained ? model : untrained).Encoder;

    private Func<Selection, Tensor> Reader(FeatureSource source, FeatureKind kind, Selection train)
    {
        var all = Features(source, kind);
        Tensor Rows(Selection part) => Selection.Rows(all, part.Places).to(model.Encoder.Device());
        if (source != FeatureSource.Bandpower)
        {
            return Rows;
        }

        // Log powers have an arbitrary origin, which cosine similarity would count against them.
        var seen = Selection.Rows(Rows(train), train.Scored);
        var (mean, deviation) = (seen.mean([0]), seen.std(0, unbiased: false).clamp_min(1e-6));
        return part => (Rows(part) - mean) / deviation;
    }
}
