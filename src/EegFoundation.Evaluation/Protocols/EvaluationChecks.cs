using EegFoundation.Datasets;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.Baselines;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Protocols;

internal static class EvaluationChecks
{
    /// <summary>Refuses a model, labels and methods that do not go together.</summary>
    public static void Run(EegModel model, LabelledData data, EvaluationOptions options)
    {
        Options.Validate(options, "evaluation");
        if (
            Json.Differences(Json.ToNode(model.Preprocessing), Json.ToNode(data.Store.Preprocessing), "preprocessing").ToList() is
            { Count: > 0 } changed)
        {
            throw new EegFoundationException(
                $"{data.Store.Source}: was not preprocessed as the model's data was ({string.Join("; ", changed)}).");
        }

        var (encoder, byChannel) = (model.Encoder, data.Labels.Kind == LabelKind.Channels);
        var kinds = options.AllMethods().Select(method => FrozenMethods.KindOf(method.Kind, options.For(method))).ToList();
        CheckKindOfLabels(data, options);
        var fault =
            !data.Labels.Numeric && data.Classes.Count < 2 ? "the labels have fewer than two classes (data.labels)"
            : byChannel && encoder.Options.NeedsMontage
                ? "labels by channel need an encoder that takes one channel, with channel_pooling: average"
            : byChannel && kinds.Any(kind => kind != FeatureKind.Pooled)
                ? "the methods per_token and per_channel do not take labels by channel"
            : kinds.Contains(FeatureKind.Channels) && encoder.Options is not { TakesOneChannel: true, NeedsMontage: true }
                ? "the method per_channel needs an encoder that takes one channel, with channel_pooling: join"
            : kinds.Contains(FeatureKind.Tokens)
            && encoder.Input.Montage is null
            && data.Windows.DistinctBy(window => window.Window.Recording.Entry.Channels.Count).Count() > 1
                ? "the method per_token needs as many channels in every recording; set data.channels"
            : null;
        if (fault is not null)
        {
            throw new EegFoundationException($"{data.Store.Source}: {fault}.");
        }

        EyeMovements.Check(data, options.EyeChannels);

        // Tokens cannot be pieced together from parts of a window, as pooled vectors are.
        var length = FrozenFeatures.SequenceLength(encoder, data.Labels);
        if (length > 1 || kinds.Contains(FeatureKind.Tokens))
        {
            encoder.CheckLength(length * data.WindowSamples, "data.labels.window_s");
        }

        encoder.CheckWhole(length * data.WindowSamples);
    }

    /// <summary>Tells of what does not stop the evaluation, but changes what its scores mean.</summary>
    public static void Warn(EegModel model, LabelledData data, List<StudyPlan> plans, Action<string> warn)
    {
        var missing = data.ClassesMissingFrom(plans[0].Trials[0].Train);
        if (missing.Length > 0)
        {
            warn(
                $"{data.Store.Source}: the training subjects have no window of {string.Join(", ", missing)}, "
                    + "so the classifier cannot learn to give that label.");
        }

        if (data.Labels.Numeric && plans[0].Trials[0].Train.DistinctBy(place => data.Windows[place].Value).Count() == 1)
        {
            warn($"{data.Store.Source}: all training labels are the same number, so there is nothing else to learn.");
        }

        var folds = plans.Where(plan => plan.Kind is StudyKind.Folds or StudyKind.Datasets).SelectMany(plan => plan.Trials);
        if (folds.SelectMany(fold => data.ClassesMissingFrom(fold.Train)).Except(missing).ToList() is { Count: > 0 } rare)
        {
            warn($"{data.Store.Source}: some folds have no training window of {string.Join(", ", rare)}.");
        }

        if (model.Encoder.Input.Montage is { } montage)
        {
            CommonMontage.WarnOfSilence(data.Store, montage, warn);
        }
    }

    private static void CheckKindOfLabels(LabelledData data, EvaluationOptions options)
    {
        var numeric = data.Labels.Numeric;
        bool Suits(Method method) =>
            options.For(method).Classifiers is [var own]
                ? numeric ? own.TakesNumbers : own.TakesClasses
                : !numeric
                    || method.Kind is EvaluationMethod.Knn or EvaluationMethod.Linear
                    || !FrozenMethods.IsFrozen(method.Kind);
        var unsuited = string.Join(", ", options.AllMethods().Where(method => !Suits(method)));
        var fault =
            !numeric ? (unsuited.Length > 0 ? $"the classifier {unsuited} needs data.labels.numeric" : null)
            : unsuited.Length > 0
                ? $"the method {unsuited} does not go with data.labels.numeric; use knn, linear, finetune or supervised"
            : options.ClassWeights ? "evaluation.class_weights does not go with data.labels.numeric"
            : options.Finetune.BalanceClasses || options.Supervised.BalanceClasses
                ? "balance_classes does not go with data.labels.numeric"
            : null;
        if (fault is not null)
        {
            throw new EegFoundationException($"{data.Store.Source}: {fault}.");
        }
    }
}
