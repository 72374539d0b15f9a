using EegFoundation.Recordings;

namespace EegFoundation.Datasets.Windows;

/// <summary>Turns a recording's annotations into labelled windows, by time. Unusable windows are left out.</summary>
internal static class Labelling
{
    public static bool HasLabels(PreparedRecording recording, LabelOptions options) =>
        recording.Entry.AnnotationTexts.Any(text => options.ClassNames.Contains(SleepStages.Parse(text)));

    /// <summary>The time at which scoring starts; 0 for a recording without any.</summary>
    public static double GridOnset(PreparedRecording recording) =>
        Hypnogram.FromAnnotations(recording.Annotations())?.OnsetS ?? 0;

    public static IEnumerable<LabelledWindow> Scored(PreparedRecording recording, LabelOptions options) =>
        Windows(recording, options).Where(window => window.IsScored);

    /// <summary>In order of time, unscored ones too; none for a recording without labels.</summary>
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
            yield return new LabelledWindow(window, (int?)night.Stages.ElementAtOrDefault(epoch) ?? LabelledWindow.Unscored);
        }
    }
}
