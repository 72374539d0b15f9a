using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings;

/// <summary>Sleep stages on a regular grid of epochs.</summary>
public sealed class Hypnogram
{
    /// <summary>Creates a hypnogram from one stage an epoch, null where unscored.</summary>
    public Hypnogram(IReadOnlyList<SleepStage?> stages, double epochS = 30, double onsetS = 0)
    {
        CheckEpoch(epochS);
        (Stages, EpochS, OnsetS) = ([.. stages], epochS, onsetS);
    }

    /// <summary>The start of the first epoch, in seconds from the recording's first sample.</summary>
    public double OnsetS { get; }

    /// <summary>The length of an epoch in seconds.</summary>
    public double EpochS { get; }

    /// <summary>One stage an epoch; null where unscored.</summary>
    public IReadOnlyList<SleepStage?> Stages { get; }

    /// <summary>When the lights went off, in seconds from the recording's first sample; null if that is not marked.</summary>
    public double? LightsOffS { get; init; }

    /// <summary>When the lights went on, in seconds from the recording's first sample; null if that is not marked.</summary>
    public double? LightsOnS { get; init; }

    /// <summary>
    /// Lays stage annotations on a grid that starts at the first of them. An epoch takes the stage that covers its middle (of
    /// several, the one that starts last) and is unscored if none does. Stages without durations last until the next, unless
    /// there is one for each epoch. Markers of lights off and on are kept.
    /// </summary>
    /// <returns>Null if no annotation is a sleep stage, or if the scoring has coarser stages, such as NREM.</returns>
    public static Hypnogram? FromAnnotations(IEnumerable<Annotation> annotations, double epochS = 30)
    {
        CheckEpoch(epochS);
        var notes = StageNotes.Settle([.. annotations], epochS);
        return StageGrid.Of(notes, epochS, "The annotations") is { IsCoarse: false } grid ? Of(grid) : null;
    }

    /// <summary>
    /// Reads the sleep stages of a label file, or of a recording's own annotations, in epochs as long as the file's. Onsets count
    /// from that file's start.
    /// </summary>
    /// <exception cref="EegFoundationException">The file cannot be read, or holds no scoring in these five stages.</exception>
    public static Hypnogram Read(string path, LabelFileOptions? options = null)
    {
        var grid = StageGrid.Read(path, options);
        return grid.Stages.FirstOrDefault(CoarseStages.Includes) is { } coarse
            ? throw new EegFoundationException(
                $"{path}: scores {coarse}, which is none of a hypnogram's five stages; say which it counts as in "
                    + "data.label_files.map. SleepMeasures.Read takes the file as it is.")
            : Of(grid);
    }

    /// <summary>One annotation for each run of equal stages, worded as in Sleep-EDF.</summary>
    public IReadOnlyList<Annotation> ToAnnotations() => ToGrid().ToAnnotations();

    /// <summary><paramref name="grid"/> has only the five stages.</summary>
    internal static Hypnogram Of(StageGrid grid)
    {
        var stages = grid.Stages.Select(name => name is null ? (SleepStage?)null : Enum.Parse<SleepStage>(name));
        return new Hypnogram([.. stages], grid.EpochS, grid.OnsetS) { LightsOffS = grid.LightsOffS, LightsOnS = grid.LightsOnS };
    }

    internal StageGrid ToGrid() =>
        new([.. Stages.Select(stage => stage?.ToString())], EpochS, OnsetS) { LightsOffS = LightsOffS, LightsOnS = LightsOnS };

    private static void CheckEpoch(double epochS)
    {
        if (!double.IsFinite(epochS) || epochS <= 0)
        {
            throw new EegFoundationException(Invariant($"A hypnogram's epoch must be longer than 0 s, not {epochS} s."));
        }
    }
}
