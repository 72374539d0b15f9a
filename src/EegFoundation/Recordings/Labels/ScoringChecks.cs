using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings.Labels;

/// <summary>Warns of sleep scoring that does not fit its signal, or itself.</summary>
internal static class ScoringChecks
{
    /// <summary><paramref name="signalEndS"/> is null where there is no signal to compare with.</summary>
    public static void Run(LabelFile file, double? signalEndS, Action<string> warn)
    {
        if (file.Grid() is not { } night)
        {
            return;
        }
        var stages = file.Stages().FindAll(note => SleepStages.Parse(note.Text) != SleepStages.Unscored);
        var (fromS, toS) = (
            night.OnsetS,
            night.OnsetS + (night.EpochS * (night.Stages.ToList().FindLastIndex(stage => stage is not null) + 1)));
        if (stages.Count > 0
            && signalEndS is { } endS
            && (Math.Abs(fromS) >= night.EpochS || Math.Abs(toS - endS) >= night.EpochS))
        {
            warn(
                Invariant($"{file.Path}: its scoring runs from {fromS:0.#} to {toS:0.#} s, ")
                    + Invariant($"and the signal from 0 to {endS:0.#} s; they are aligned by time.")
                    + (
                        file.FirstSampleS is null && Math.Abs((toS / endS) - 1) > 0.2
                            ? " If its epochs have another length, set data.label_files.epoch_s."
                            : ""));
        }

        var overlaps = stages.Zip(stages.Skip(1)).Count(pair =>
            pair.First.OnsetS + pair.First.DurationS > pair.Second.OnsetS + 1
            && SleepStages.Parse(pair.First.Text) != SleepStages.Parse(pair.Second.Text));
        if (overlaps > 0)
        {
            warn($"{file.Path}: in {overlaps} place(s) two different stages overlap; the one that starts later counts.");
        }

        if (signalEndS is not null && night.EpochS != file.EpochS)
        {
            warn(
                Invariant($"{file.Path}: its epochs last {night.EpochS} s, not {file.EpochS} s; for a window an epoch, ")
                    + Invariant($"set data.labels.window_s and data.label_files.epoch_s to {night.EpochS}."));
        }
        if (signalEndS is not null && night.IsCoarse)
        {
            var names = string.Join(", ", CoarseStages.InOrder(night.Stages));
            warn(
                $"{file.Path}: scores {names} rather than five stages. These are the classes if no recording is scored more "
                    + $"finely; otherwise set data.labels.classes to [{names}], or its other sleep goes unscored.");
        }

        // Whole epochs in the holes of the scoring are probably a stage under a name that we do not know.
        var strangers = file.Events().Where(note =>
            note.DurationS > 0
            && !Lights.IsMarker(note.Text)
            && note.DurationS % night.EpochS == 0
            && (note.OnsetS - fromS) % night.EpochS == 0
            && night.At(note.OnsetS) is null);
        foreach (var text in strangers.Select(note => note.Text).Distinct().Take(5))
        {
            warn(
                $"{file.Path}: {TextFile.Quote(text)} covers whole epochs but is no known stage, "
                    + "so they are unscored; if it is one, add it to data.label_files.map.");
        }
    }
}
