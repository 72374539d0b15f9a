using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings.Labels;

/// <summary>A stage's name for each epoch, null where unscored. Unlike a hypnogram, it can hold coarse stages.</summary>
internal sealed record StageGrid(IReadOnlyList<string?> Stages, double EpochS, double OnsetS)
{
    // A year of 30 s epochs; a longer span is a damaged onset or duration.
    public const int MaxEpochs = 1 << 20;

    public double? LightsOffS { get; init; }

    public double? LightsOnS { get; init; }

    public bool IsCoarse => Stages.Any(CoarseStages.Includes);

    public double EndS => OnsetS + (Stages.Count * EpochS);

    /// <summary>The grid starts at the first stage; null if there is none. <paramref name="origin"/> is for messages.</summary>
    public static StageGrid? Of(IReadOnlyList<Annotation> annotations, double epochS, string origin)
    {
        var names = StageNotes.Names(annotations.Select(note => note.Text));
        var scored = annotations.Where(note => names.ContainsKey(note.Text)).OrderBy(note => note.OnsetS).ToList();
        if (scored.Count == 0)
        {
            return null;
        }

        double EndOf(Annotation note) => note.OnsetS + (note.DurationS > 0 ? note.DurationS : epochS);
        var (onsetS, endS) = (scored[0].OnsetS, scored.Max(EndOf));
        if (!((endS - onsetS) / epochS <= MaxEpochs))
        {
            throw new EegFoundationException(
                Invariant($"{origin}: the sleep stages run from {onsetS} to {endS} s, ")
                    + Invariant($"more than {MaxEpochs} epochs of {epochS} s: ")
                    + "an onset or a duration is damaged.");
        }

        int Boundary(double timeS) => (int)Math.Ceiling((timeS - onsetS) / epochS - 0.5);
        var stages = new string?[Boundary(endS)];
        foreach (var note in scored)
        {
            var name = names[note.Text];
            stages.AsSpan(Boundary(note.OnsetS)..Boundary(EndOf(note))).Fill(name == SleepStages.Unscored ? null : name);
        }
        return new StageGrid(stages, epochS, onsetS).WithLights(annotations);
    }

    public static StageGrid Read(string path, LabelFileOptions? options) =>
        LabelFile.Read(path, Options.Validate(options ?? new LabelFileOptions(), "data.label_files")).Grid()
        ?? throw new EegFoundationException($"{path}: holds no sleep stages.");

    public static bool IsSleep(string? stage) => stage is not (null or nameof(SleepStage.W));

    public StageGrid WithLights(IReadOnlyList<Annotation> annotations)
    {
        var (offS, onS) = Lights.Find(annotations, this);
        return this with { LightsOffS = offS, LightsOnS = onS };
    }

    /// <summary>The epochs whose middles lie between lights off and on. Those that the scoring lacks are unscored.</summary>
    public List<string?> InBed()
    {
        int? Boundary(double? timeS) =>
            timeS is { } known && double.IsFinite(known)
                ? (int)Math.Clamp(Math.Ceiling((known - OnsetS) / EpochS - 0.5), -MaxEpochs, MaxEpochs)
                : null;
        var (first, end) = (Boundary(LightsOffS) ?? 0, Boundary(LightsOnS) ?? Stages.Count);
        return [.. Enumerable.Range(first, Math.Max(0, end - first)).Select(epoch => Stages.ElementAtOrDefault(epoch))];
    }

    public string? At(double timeS) => Stages.ElementAtOrDefault((int)Math.Floor((timeS - OnsetS) / EpochS));

    /// <summary>From the start of the first epoch of sleep to the end of the last; null without sleep.</summary>
    public TimeRange? SleepPeriod()
    {
        var stages = Stages.ToList();
        var (first, last) = (stages.FindIndex(IsSleep), stages.FindLastIndex(IsSleep));
        return first >= 0 ? new TimeRange(OnsetS + (first * EpochS), OnsetS + ((last + 1) * EpochS)) : null;
    }

    /// <summary>One annotation for each run of equal stages, worded as in Sleep-EDF.</summary>
    public IReadOnlyList<Annotation> ToAnnotations()
    {
        var (annotations, first) = (new List<Annotation>(), 0);
        for (var next = 1; next <= Stages.Count; next++)
        {
            if (next == Stages.Count || Stages[next] != Stages[first])
            {
                var text = Enum.TryParse<SleepStage>(Stages[first], out var stage)
                    ? SleepStages.AnnotationText(stage)
                    : Stages[first] ?? SleepStages.UnscoredText;
                annotations.Add(new Annotation(OnsetS + first * EpochS, (next - first) * EpochS, text));
                first = next;
            }
        }
        return annotations;
    }
}
