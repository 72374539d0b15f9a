using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.Baselines;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Knn;
using EegFoundation.Evaluation.LinearProbing;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Models;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation;

/// <summary>Scores a model on subjects that it has never seen, always beside its baselines.</summary>
public sealed class Evaluator
{
    private readonly EegModel model;
    private readonly LabelledData data;
    private readonly EvaluationOptions options;
    private readonly RunContext context;

    private Evaluator(EegModel model, LabelledData data, EvaluationOptions options, RunContext context) =>
        (this.model, this.data, this.options, this.context) = (model, data, options, context);

    /// <summary>
    /// Receives the windows of the training and test subjects, and the pretrained encoder's embeddings of them.
    /// </summary>
    private Action<IReadOnlyList<LabelledWindow>, Tensor>? OnEmbeddings { get; init; }

    private bool IsPretrained => model.Config.Task is not null;

    private Device Device => model.Encoder.Device();

    /// <summary>
    /// Trains classifiers on the training subjects' labels and scores them on the test subjects. Each frozen method also runs on
    /// the untrained encoder and on band power. A model that was never pretrained is trained from scratch.
    /// </summary>
    public static EvaluationResult Evaluate(
        EegModel model,
        Store store,
        SubjectSplit split,
        EvaluationOptions? options = null,
        int seed = 0,
        RunContext? context = null
    ) => Evaluate(model, store, split, options ?? new EvaluationOptions(), seed, context ?? new RunContext(), null);

    internal static EvaluationResult Evaluate(
        EegModel model,
        Store store,
        SubjectSplit split,
        EvaluationOptions options,
        int seed,
        RunContext context,
        Action<IReadOnlyList<LabelledWindow>, Tensor>? onEmbeddings)
    {
        var data = Check(model, store, split, options);
        var overlap = split.Test.Intersect(model.PretrainedOn).ToList();
        if (overlap.Count > 0 && !options.AllowOverlap)
        {
            throw new EegFoundationException(
                $"The model was pretrained on the test subjects {string.Join(", ", overlap)}, which would flatter it. "
                    + "Test on others, or set evaluation.allow_overlap to true.");
        }

        var rows = new Evaluator(model, data, options, context) { OnEmbeddings = onEmbeddings }.Score(new RandomSource(seed));
        var methods = rows.Where(row => row.Features is FeatureSource.Pretrained)
            .Select(row => row.Method)
            .DefaultIfEmpty(EvaluationMethod.Supervised);
        var primary = options.Methods.Prepend(options.Primary ?? options.Methods[0]).Concat(methods).First(methods.Contains);
        return new EvaluationResult(data.Classes, rows, primary, split, overlap);
    }

    /// <summary>Refuses what would make the evaluation fail, so that a run can do so before it pretrains.</summary>
    internal static LabelledData Check(EegModel model, Store store, SubjectSplit split, EvaluationOptions options)
    {
        Options.Validate(options, "evaluation");
        if (Json.Differences(Json.ToNode(model.Preprocessing), Json.ToNode(store.Preprocessing), "preprocessing").ToList() is
            { Count: > 0 } changed)
        {
            throw new EegFoundationException(
                $"{store.Source}: was not preprocessed as the model's data was ({string.Join("; ", changed)}).");
        }

        var data = LabelledData.Collect(store, split);
        model.Encoder.CheckWhole(data.WindowSamples);
        return data;
    }

    private List<ResultRow> Score(RandomSource seed)
    {
        var frozen = options
            .Methods.Distinct()
            .Where(method => method is EvaluationMethod.Knn or EvaluationMethod.Linear)
            .ToList();
        FeatureSource[] sources =
            frozen.Count == 0 ? [] : [FeatureSource.Pretrained, FeatureSource.Untrained, FeatureSource.Bandpower];
        var rows = sources
            .Where(source => IsPretrained || source != FeatureSource.Pretrained)
            .SelectMany(source => ScoreFrozen(source, frozen))
            .OrderBy(row => frozen.IndexOf(row.Method))
            .ToList();
        if (IsPretrained && options.Methods.Contains(EvaluationMethod.Finetune))
        {
            rows.Add(ScoreTrained(FeatureSource.Pretrained, EvaluationMethod.Finetune, model.Encoder, options.Finetune, seed));
        }

        if (!IsPretrained || options.Methods.Any(method => method is EvaluationMethod.Finetune or EvaluationMethod.Supervised))
        {
            using var untrained = EegModel.Untrained(model.Config, Device);
            rows.Add(
                ScoreTrained(FeatureSource.Scratch, EvaluationMethod.Supervised, untrained.Encoder, options.Supervised, seed));
        }

        return rows;
    }

    private List<ResultRow> ScoreFrozen(FeatureSource source, List<EvaluationMethod> methods)
    {
        using var scope = NewDisposeScope();
        List<LabelledWindow> windows = [.. data.Train.Concat(data.Test).Where(window => window.IsScored)];
        var trainCount = data.Train.Count(window => window.IsScored);
        var features = Features(source, [.. windows.Select(window => window.Window)]);
        if (source == FeatureSource.Pretrained)
        {
            OnEmbeddings?.Invoke(windows, features);
        }

        if (source == FeatureSource.Bandpower)
        {
            // Log powers have an arbitrary origin, which cosine similarity would count against them.
            var train = features.narrow(0, 0, trainCount);
            features = (features - train.mean([0])) / train.std(0, unbiased: false).clamp_min(1e-6);
        }

        var parts = features.to(Device).split([trainCount, windows.Count - trainCount]);
        var labels = tensor(windows.Take(trainCount).Select(window => (long)window.Label).ToArray(), device: Device);
        return
        [
            .. methods.Select(method =>
            {
                using Classifier classifier =
                    method == EvaluationMethod.Knn
                        ? KnnClassifier.Fit(parts[0], labels, data.Classes.Count, options.Knn)
                        : LogisticRegression.Fit(
                            parts[0],
                            labels,
                            data.Classes.Count,
                            options.Linear,
                            cancellation: context.Cancellation);
                return new ResultRow(source, method, Confusion(classifier.Probabilities(parts[1])));
            }),
        ];
    }

    private Tensor Features(FeatureSource source, IReadOnlyList<Window> windows)
    {
        var stage = $"embed ({Json.ToNode(source)})";
        if (source == FeatureSource.Bandpower)
        {
            // Channels are combined as the encoder combines them, so that the baseline knows as much about place.
            var input = model.Config.Input;
            return new WindowFeatures(data.WindowSamples, input.Montage, Device, context).Compute(
                windows,
                signals =>
                    BandPower.Features(signals, input.RateHz) is var power && input.Montage is null
                        ? power.mean([1])
                        : power.flatten(1),
                stage);
        }

        using var untrained = source == FeatureSource.Untrained ? EegModel.Untrained(model.Config, Device) : null;
        return (untrained ?? model).Embed(windows, data.WindowSamples, context, stage);
    }

    private ResultRow ScoreTrained(
        FeatureSource source,
        EvaluationMethod method,
        Encoder start,
        SupervisedOptions training,
        RandomSource seed)
    {
        var stage = Json.ToNode(method).ToString();
        using var network = ClassificationTask.Train(start, data, training, seed.Derive(stage), stage, context);
        using var scope = NewDisposeScope();
        var logits = network.Predict([.. data.Test.Select(window => window.Window)], data.WindowSamples, context);
        return new ResultRow(source, method, Confusion(logits[tensor(data.Test.Select(window => window.IsScored).ToArray())]));
    }

    private ConfusionMatrix Confusion(Tensor scores)
    {
        using var scope = NewDisposeScope();
        var predicted = scores.argmax(1).@int().cpu().data<int>().ToArray();
        return new ConfusionMatrix(
            data.Classes.Count,
            [.. data.Test.Where(window => window.IsScored).Select(window => window.Label)],
            predicted);
    }
}
