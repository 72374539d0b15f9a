using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings;

/// <summary>Sleep stages on a regular grid of epochs.</summary>
public sealed class Hypnogram
{
    // A year of 30 s epochs; a longer span is a damaged onset or duration.
    internal const int MaxEpochs = 1 << 20;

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

    /// <summary>
    /// Lays stage annotations on a grid that starts at the first of them. An epoch takes the stage that covers its middle (of
    /// several, the one that starts last) and is unscored if none does. A stage without a duration lasts one epoch.
    /// </summary>
    /// <returns>Null if no annotation is a sleep stage.</returns>
    public static Hypnogram? FromAnnotations(IEnumerable<Annotation> annotations, double epochS = 30) =>
        FromAnnotations(annotations, epochS, "The annotations");

    /// <summary>
    /// Reads the sleep stages of a label file, or of a recording's own annotations. Onsets count from that file's start.
    /// </summary>
    /// <exception cref="EegFoundationException">The file cannot be read, or holds no stages.</exception>
    public static Hypnogram Read(string path, LabelFileOptions? options = null) =>
        LabelFile.Read(path, Options.Validate(options ?? new LabelFileOptions(), "data.label_files")).Night()
        ?? throw new EegFoundationException($"{path}: holds no sleep stages.");

    internal static Hypnogram? FromAnnotations(IEnumerable<Annotation> annotations, double epochS, string origin)
    {
        CheckEpoch(epochS);
        var scored = (
            from annotation in annotations
            let name = SleepStages.Parse(annotation.Text)
            where name is not null
            orderby annotation.OnsetS
            select (
                FromS: annotation.OnsetS,
                ToS: annotation.OnsetS + (annotation.DurationS > 0 ? annotation.DurationS : epochS),
                Stage: name == SleepStages.Unscored ? (SleepStage?)null : Enum.Parse<SleepStage>(name))).ToList();
        if (scored.Count == 0)
        {
            return null;
        }

        var (onsetS, endS) = (scored[0].FromS, scored.Max(span => span.ToS));
        if (!((endS - onsetS) / epochS <= MaxEpochs))
        {
            throw new EegFoundationException(
                Invariant($"{origin}: the sleep stages run from {onsetS} to {endS} s, ")
                    + Invariant($"more than {MaxEpochs} epochs of {epochS} s: ")
                    + "an onset or a duration is damaged.");
        }

        int Boundary(double timeS) => (int)Math.Ceiling((timeS - onsetS) / epochS - 0.5);
        var stages = new SleepStage?[Boundary(endS)];
        foreach (var (fromS, toS, stage) in scored)
        {
            stages.AsSpan(Boundary(fromS)..Boundary(toS)).Fill(stage);
        }

        return new Hypnogram(stages, epochS, onsetS);
    }

    /// <summary>One annotation for each run of equal stages, worded as in Sleep-EDF.</summary>
    public IReadOnlyList<Annotation> ToAnnotations()
    {
        var (annotations, first) = (new List<Annotation>(), 0);
        for (var next = 1; next <= Stages.Count; next++)
        {
            if (next == Stages.Count || Stages[next] != Stages[first])
            {
                var text = Stages[first] is { } stage ? SleepStages.AnnotationText(stage) : SleepStages.UnscoredText;
                annotations.Add(new Annotation(OnsetS + first * EpochS, (next - first) * EpochS, text));
                first = next;
            }
        }

        return annotations;
    }

    private static void CheckEpoch(double epochS)
    {
        if (!double.IsFinite(epochS) || epochS <= 0)
        {
            throw new EegFoundationException(Invariant($"A hypnogram's epoch must be longer than 0 s, not {epochS} s."));
        }
    }
}
