using EegFoundation.Recordings;

namespace EegFoundation.Datasets.Windows;

/// <summary>Turns a recording's annotations into labelled windows, by time. Unscored and unusable windows are left out.</summary>
internal static class Labelling
{
    public static bool HasLabels(PreparedRecording recording, LabelOptions options) =>
        recording.Entry.AnnotationTexts.Any(text => options.ClassNames.Contains(SleepStages.Parse(text)));

    /// <summary>The time at which scoring starts; 0 for a recording without any.</summary>
    public static double GridOnset(PreparedRecording recording) =>
        Hypnogram.FromAnnotations(recording.Annotations())?.OnsetS ?? 0;

    public static IEnumerable<LabelledWindow> Windows(PreparedRecording recording, LabelOptions options)
    {
        if (
            !HasLabels(recording, options) || Hypnogram.FromAnnotations(recording.Annotations(), options.WindowS) is not { } night
        )
        {
            yield break;
        }

        foreach (var window in WindowGrid.Tile(recording, options.WindowS, night.OnsetS).Usable)
        {
            var epoch = (int)Math.Round((window.OnsetS - night.OnsetS) / night.EpochS);
            if (night.Stages.ElementAtOrDefault(epoch) is { } stage)
            {
                yield return new LabelledWindow(window, (int)stage);
            }
        }
    }
}
