using EegFoundation.Models;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>
/// Applies <c>evaluation.features</c>. All methods and baselines then work on a copy of the model that takes those features. The
/// model is saved as it came, and the choices are saved with the classifier.
/// </summary>
internal static class ChosenFeatures
{
    private const string Section = "evaluation.features";

    /// <summary>The copy, which the caller disposes, or null where nothing is chosen and the model itself serves.</summary>
    public static EegModel? CopyOf(EegModel model, EvaluationOptions options) =>
        options.Features.ChoosesNothing ? null : model.WithFeatures(options.Features, Section);

    /// <summary>The options with the channels to join spelled out, as they are saved.</summary>
    public static EvaluationOptions Settle(EvaluationOptions options, EegModel model, LabelledData data, Action<string> warn)
    {
        if (!options.Features.LeavesMontageOpen || !model.Encoder.Options.TakesOneChannel)
        {
            return options;
        }

        var labelled = data.Windows.Select(window => window.Window.Recording).DistinctBy(recording => recording.Id);
        var montage = CommonMontage.Among([.. labelled], data.Store.Source, warn);
        return options with { Features = options.Features with { Montage = montage } };
    }

    /// <summary>The run with settled options, whose models for folds take the same features.</summary>
    public static EvaluationRun Settle(EvaluationRun run, EegModel model)
    {
        var options = Settle(run.Options, model, run.Data, run.Context.Warn);
        return run with
        {
            Options = options,
            Pretrain = run.Pretrain is { } pretrain ? (fold, context) => Replace(pretrain(fold, context), options) : null,
        };
    }

    /// <summary>Takes over <paramref name="model"/>, and gives one with the chosen features in its place.</summary>
    public static EegModel Replace(EegModel model, EvaluationOptions options)
    {
        if (options.Features.ChoosesNothing)
        {
            return model;
        }

        using (model)
        {
            return model.WithFeatures(options.Features, Section);
        }
    }
}
