using EegFoundation.Datasets;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.Baselines;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>What is checked before an evaluation spends any time.</summary>
internal static class EvaluationChecks
{
    /// <summary>Refuses a model, labels and methods that do not go together.</summary>
    public static void Run(EegModel model, LabelledData data, EvaluationOptions options)
    {
        Options.Validate(options, "evaluation");
        foreach (var classifier in options.Classifiers)
        {
            classifier.CheckSettings();
        }

        var kinds = options.AllMethods().Select(method => FrozenMethods.KindOf(method.Kind, options.For(method))).ToHashSet();
        CheckPreprocessing(model, data);
        CheckKindOfLabels(data, options);
        CheckClassCount(data);
        CheckLabelsByChannel(model.Encoder, data, kinds);
        CheckKindsOfFeatures(model.Encoder, data, kinds);
        EyeMovements.Check(data, options.EyeChannels);
        CheckWindowLength(model.Encoder, data, kinds);
    }

    /// <summary>Tells of what does not stop the evaluation, but changes what its scores mean.</summary>
    public static void Warn(EegModel model, LabelledData data, List<StudyPlan> plans, Action<string> warn)
    {
        var training = plans[0].Trials[0].Train;
        var missing = data.ClassesMissingFrom(training);
        if (missing.Length > 0)
        {
            warn(
                $"{data.Store.Source}: the training subjects have no window of {string.Join(", ", missing)}, "
                    + "so the classifier cannot learn to give that label.");
        }

        if (data.Labels.Numeric && training.DistinctBy(place => data.Windows[place].Value).Count() == 1)
        {
            warn($"{data.Store.Source}: all training labels are the same number, so there is nothing else to learn.");
        }

        var folds = plans.Where(plan => plan.Kind is StudyKind.Folds or StudyKind.Datasets).SelectMany(plan => plan.Trials);
        var rare = folds.SelectMany(fold => data.ClassesMissingFrom(fold.Train)).Except(missing).ToList();
        if (rare.Count > 0)
        {
            warn($"{data.Store.Source}: some folds have no training window of {string.Join(", ", rare)}.");
        }

        var tested = data.Store.Of(plans.SelectMany(plan => plan.Trials).SelectMany(trial => trial.Split.Test));
        if (model.Config.Published is { } published && tested.Count > 0)
        {
            warn(published.Caveat(tested));
        }

        if (model.Encoder.Input.Montage is { } montage)
        {
            CommonMontage.WarnOfSilence(data.Store, montage, warn);
        }
    }

    private static void CheckPreprocessing(EegModel model, LabelledData data)
    {
        var changed = Json.Differences(Json.ToNode(model.Preprocessing), Json.ToNode(data.Store.Preprocessing), "preprocessing");
        if (changed.Any())
        {
            throw Refusal(data, $"was not preprocessed as the model's data was ({string.Join("; ", changed)})");
        }
    }

    private static void CheckKindOfLabels(LabelledData data, EvaluationOptions options)
    {
        var numeric = data.Labels.Numeric;
        var unsuited = string.Join(", ", options.AllMethods().Where(method => !Suits(method, options, numeric)));
        if (unsuited.Length > 0)
        {
            throw Refusal(
                data,
                numeric
                    ? $"the method {unsuited} does not go with data.labels.numeric; use knn, linear, finetune or supervised"
                    : $"the classifier {unsuited} needs data.labels.numeric");
        }

        if (numeric && options.ClassWeights)
        {
            throw Refusal(data, "evaluation.class_weights does not go with data.labels.numeric");
        }

        if (numeric && (options.Finetune.BalanceClasses || options.Supervised.BalanceClasses))
        {
            throw Refusal(data, "balance_classes does not go with data.labels.numeric");
        }
    }

    private static bool Suits(Method method, EvaluationOptions options, bool numeric)
    {
        if (options.For(method).Classifiers is [var own])
        {
            return numeric ? own.TakesNumbers : own.TakesClasses;
        }

        return !numeric || method.Kind is EvaluationMethod.Knn or EvaluationMethod.Linear || !FrozenMethods.IsFrozen(method.Kind);
    }

    private static void CheckClassCount(LabelledData data)
    {
        if (!data.Labels.Numeric && data.Classes.Count < 2)
        {
            throw Refusal(data, "the labels have fewer than two classes (data.labels)");
        }
    }

    private static void CheckLabelsByChannel(Encoder encoder, LabelledData data, HashSet<FeatureKind> kinds)
    {
        if (data.Labels.Kind != LabelKind.Channels)
        {
            return;
        }

        if (encoder.Options.NeedsMontage)
        {
            throw Refusal(data, "labels by channel need an encoder that takes one channel, with channel_pooling: average");
        }

        if (kinds.Any(kind => kind != FeatureKind.Pooled))
        {
            throw Refusal(data, "the methods per_token and per_channel do not take labels by channel");
        }
    }

    private static void CheckKindsOfFeatures(Encoder encoder, LabelledData data, HashSet<FeatureKind> kinds)
    {
        if (kinds.Contains(FeatureKind.Channels) && encoder.Options is not { TakesOneChannel: true, NeedsMontage: true })
        {
            throw Refusal(data, "the method per_channel needs an encoder that takes one channel, with channel_pooling: join");
        }

        var channelCounts = data.Windows.Select(window => window.Window.Recording.Entry.Channels.Count).Distinct();
        if (kinds.Contains(FeatureKind.Tokens) && encoder.Input.Montage is null && channelCounts.Count() > 1)
        {
            throw Refusal(data, "the method per_token needs as many channels in every recording; set data.channels");
        }
    }

    private static void CheckWindowLength(Encoder encoder, LabelledData data, HashSet<FeatureKind> kinds)
    {
        // Tokens cannot be pieced together from parts of a window, as pooled vectors are.
        var length = FrozenFeatures.SequenceLength(encoder, data.Labels);
        if (length > 1 || kinds.Contains(FeatureKind.Tokens))
        {
            encoder.CheckLength(length * data.WindowSamples, "data.labels.window_s");
        }

        encoder.CheckWhole(length * data.WindowSamples);
    }

    private static EegFoundationException Refusal(LabelledData data, string fault) => new($"{data.Store.Source}: {fault}.");
}
