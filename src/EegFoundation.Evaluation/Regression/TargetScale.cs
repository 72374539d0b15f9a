using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using MathNet.Numerics.Statistics;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Regression;

/// <summary>Standardises numeric labels over the training cases, and turns answers back into the labels' unit.</summary>
internal sealed record TargetScale(double Mean, double Deviation)
{
    public const string TensorName = "target_scale";

    /// <summary>A label of a whole recording counts once, as it does in the scores.</summary>
    public static TargetScale Of(Selection train, LabelOptions labels)
    {
        var cases = train.Labelled.Where(window => window.IsScored);
        cases = labels.Kind == LabelKind.Recordings ? cases.DistinctBy(window => window.Window.Recording.Id) : cases;
        double[] values = [.. cases.Select(window => window.Value)];
        return new TargetScale(values.Mean(), values.PopulationStandardDeviation() is > 0 and var deviation ? deviation : 1);
    }

    public static TargetScale FromTensor(Tensor saved) =>
        saved.ToDoubles() is [var mean, var deviation]
            ? new TargetScale(mean, deviation)
            : throw new EegFoundationException($"The saved classifier's '{TensorName}' is damaged.");

    public Tensor ToTensor() => tensor(new[] { Mean, Deviation });

    public float Standardise(LabelledWindow window) => (float)((window.Value - Mean) / Deviation);

    public Tensor Restore(Tensor standardised) => (standardised * Deviation) + Mean;
}
