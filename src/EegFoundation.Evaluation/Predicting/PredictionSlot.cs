using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Gdf;

namespace EegFoundation.Evaluation.Predicting;

/// <summary>A place in a recording that gets a row in the prediction.</summary>
/// <param name="OnsetS">Its start.</param>
/// <param name="Channel">Its channel, where labels are by channel.</param>
/// <param name="Window">Its signal; null if that has a gap or is unusable.</param>
internal readonly record struct PredictionSlot(double OnsetS, int? Channel, Window? Window)
{
    private const double RoundingS = 1e-6;

    /// <summary>A slot at each onset; for labels by channel, those of each channel in turn.</summary>
    public static List<PredictionSlot> At(List<double> onsets, PreparedRecording recording, LabelOptions labels)
    {
        int?[] channels = labels.Kind == LabelKind.Channels ? [.. Enumerable.Range(0, recording.Entry.Channels.Count)] : [null];
        var slots = new List<PredictionSlot>();
        foreach (var channel in channels)
        {
            foreach (var onsetS in onsets)
            {
                var window = WindowGrid.At(recording, onsetS, labels.WindowS);
                slots.Add(new PredictionSlot(onsetS, channel, window is null ? null : window.Value with { Channel = channel }));
            }
        }

        return slots;
    }

    /// <summary>The starts of the windows that are locked to the model's events, in order.</summary>
    public static List<double> EventOnsets(IReadOnlyList<Annotation> events, LabelOptions labels, Action<string> warn)
    {
        bool IsKnown(Annotation note) => labels.ClassOf(note.Text) >= 0;

        // A new recording's events need not have their numbers yet.
        var takesAll = labels.Numeric && events.Count > 0 && !events.Any(IsKnown);
        if (takesAll)
        {
            warn("none of its events is a number, so every event gets a prediction.");
        }

        var taken = events.Where(note => takesAll || IsKnown(note) || BciTrials.IsUnknownCue(note.Text));
        return [.. taken.Select(note => note.OnsetS + labels.OffsetS).Distinct().Order()];
    }

    /// <summary>The starts of whole windows, end to end, on the grid that passes through <paramref name="startS"/>.</summary>
    public static List<double> GridOnsets(double startS, double endS, double windowS)
    {
        double Onset(int index) => (startS % windowS) + (index * windowS);
        var onsets = new List<double>();
        for (var index = 0; Onset(index) + windowS <= endS + RoundingS; index++)
        {
            onsets.Add(Onset(index));
        }

        return onsets;
    }
}
