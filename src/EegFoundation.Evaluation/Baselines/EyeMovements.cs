using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Baselines;

/// <summary>The slow time course of channels near the eyes: what a classifier can learn from gaze, without the brain.</summary>
internal static class EyeMovements
{
    // A turn of the eyes shifts these channels for as long as the gaze is held. Means this long keep little of any rhythm.
    private const double StepS = 0.25;

    public static FeatureExtractor Extractor(LabelledData data, IReadOnlyList<string> channels, RunContext context) =>
        new(
            new WindowFeatures(data.WindowSamples, channels, CPU, context) { KeepsAmplitude = true },
            signals => Features(signals, data.Store.Preprocessing.RateHz));

    /// <summary>
    /// Maps windows [batch, channels, samples] to [batch, features]: the means over quarter seconds, less the window's mean, of
    /// each further channel minus the first. A single channel, such as a bipolar EOG, is taken as it is.
    /// </summary>
    public static Tensor Features(Tensor windows, double rateHz)
    {
        using var scope = NewDisposeScope();
        var (channels, samples) = (windows.shape[1], windows.shape[2]);
        var gaze = channels == 1 ? windows : windows.narrow(1, 1, channels - 1) - windows.narrow(1, 0, 1);
        var steps = Math.Max(1, (long)Math.Round(samples / rateHz / StepS));
        var course = nn.functional.adaptive_avg_pool1d(gaze, steps); // [batch, derivations, steps]
        return (course - course.mean([2], keepdim: true)).flatten(1).MoveToOuterDisposeScope();
    }

    public static void Check(LabelledData data, IReadOnlyList<string> channels)
    {
        if (channels.Count > 0 && data.Labels.Kind == LabelKind.Channels)
        {
            throw new EegFoundationException($"{data.Store.Source}: evaluation.eye_channels does not go with labels by channel.");
        }

        foreach (var recording in data.Windows.Select(window => window.Window.Recording).DistinctBy(recording => recording.Id))
        {
            if (channels.Except(recording.ChannelNames).FirstOrDefault() is { } missing)
            {
                throw new EegFoundationException(
                    $"{recording.Id}: has no usable channel '{missing}', which evaluation.eye_channels names; it has "
                        + $"{string.Join(", ", recording.ChannelNames)}. Name others, or [] for no such baseline.");
            }
        }
    }
}
