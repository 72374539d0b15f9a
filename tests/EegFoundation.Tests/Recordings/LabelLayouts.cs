using System.Globalization;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using static System.FormattableString;

namespace EegFoundation.Tests.Recordings;

/// <summary>Writes one scoring as each program would. Stages are 0 to 4, from wake to REM, and null where unscored.</summary>
internal sealed record LabelLayouts(int?[] Stages, double OffsetS, DateTime Start, string Separator)
{
    private static readonly string[] Short = ["W", "N1", "N2", "N3", "R"];
    private static readonly string[] Words = ["Wake", "N1", "N2", "N3", "REM"];
    private static readonly int[] Codes = [0, 1, 2, 3, 5];

    private IEnumerable<(int Index, double OnsetS, int? Stage)> All =>
        Stages.Select((stage, index) => (index, OffsetS + (30 * index), stage));

    private IEnumerable<(double OnsetS, int Stage)> Scored =>
        All.Where(epoch => epoch.Stage is not null).Select(epoch => (epoch.OnsetS, epoch.Stage!.Value));

    private IEnumerable<(int Index, double OnsetS, int? Stage)> Changes =>
        All.Where(epoch => epoch.Index == 0 || epoch.Stage != Stages[epoch.Index - 1]);

    /// <summary>The files that say when the scoring starts.</summary>
    public Dictionary<string, string> Timed() =>
        new()
        {
            ["durations.csv"] = Table("onset|duration|stage", Scored.Select(e => $"{Seconds(e.OnsetS)}|30|{Short[e.Stage]}")),
            ["ends.csv"] = Table(
                "Stage|Start|End",
                Scored.Select(e => $"{Words[e.Stage]}|{Seconds(e.OnsetS)}|{Seconds(e.OnsetS + 30)}")),
            ["milliseconds.csv"] = Table("onset_ms|stage", All.Select(e => Invariant($"{e.OnsetS * 1000}|{Code(e.Stage)}"))),
            ["indexed.csv"] = Table(
                "|onset|duration|description",
                Scored.Select((e, row) => $"{row}|{Seconds(e.OnsetS)}|30|Sleep stage {"W123R"[e.Stage]}")),
            ["changes.csv"] = Table(
                "onset|stage",
                Changes.Select(e => $"{Seconds(e.OnsetS)}|{Word(e.Stage)}")
                    .Append($"{Seconds(OffsetS + (30 * Stages.Length))}|?")),
            ["clock.txt"] = Table(null, All.Select(e => $"{Clock(e.OnsetS, "HH:mm:ss.fff")}|{Word(e.Stage)}")),
            ["dated.csv"] = Table(
                "timestamp|duration|stage",
                Scored.Select(e => $"{Clock(e.OnsetS, "yyyy-MM-dd HH:mm:ss.fff")}|30|{Words[e.Stage]}")),
            ["mne.csv"] = Table(
                "onset|duration|description",
                Scored.Select(e => Invariant($"{DateTime.UnixEpoch.AddSeconds(e.OnsetS):yyyy-MM-dd HH:mm:ss.fff}|30.0|")
                    + Words[e.Stage])),
            ["mne.txt"] = $"# MNE-Annotations\n# orig_time : {Clock(-60, "yyyy-MM-dd HH:mm:ss")}\n"
                + "# onset, duration, description\n"
                + Lines(Scored.Select(e => Invariant($"{e.OnsetS + 60},30.0,{Words[e.Stage]}"))),
            ["sub-1_events.tsv"] = "onset\tduration\ttrial_type\nn/a\tn/a\tnote\n"
                + Lines(Scored.Select(e => Invariant($"{e.OnsetS}\t30\t{Words[e.Stage]}"))),
            ["luna.annot"] = "# arousal | Arousal\n"
                + Lines(Scored.Select(e => Invariant($"{Short[e.Stage]}\t.\t.\t{e.OnsetS:0.000}\t{e.OnsetS + 30:0.000}\t.")))
                + "arousal\t.\tC3\t41.000\t47.500\t.\n",
            ["domino.txt"] = $"Signal ID: SchlafProfil\\profil\nStart Time: {Clock(OffsetS, "dd.MM.yyyy HH:mm:ss")}\n"
                + "Rate: 30 s\n\n"
                + Lines(All.Select(e => $"{Clock(e.OnsetS, "dd.MM.yyyy HH:mm:ss,fff")}; {Word(e.Stage, "A")}")),
            ["remlogic.txt"] = "RemLogic Event Export\nPatient:\tMüller\n\nEvents Included:\nSLEEP-S0\nSLEEP-REM\n\n"
                + "Sleep Stage\tPosition\tTime [hh:mm:ss]\tEvent\tDuration[s]\n"
                + Lines(Scored.Select(e =>
                    $"{Short[e.Stage]}\tSupine\t{Clock(e.OnsetS, "h:mm:ss.fff tt")}\t"
                    + $"SLEEP-{(e.Stage == 4 ? "REM" : $"S{e.Stage}")}\t30")),
            ["night.ids"] = Lines(Scored.Select(e => Invariant($"{e.OnsetS},30,{Words[e.Stage]}"))),
            ["rows.json"] = "["
                + string.Join(',', Scored.Select(e =>
                    Invariant($$"""{"onset":{{e.OnsetS}},"duration":30,"stage":{{Codes[e.Stage]}}}""")))
                + "]",
            ["nsrr.xml"] = "<PSGAnnotation><ScoredEvents>"
                + Lines(Scored.Select(e =>
                    $"<ScoredEvent><EventType>Stages|Stages</EventType><EventConcept>{Words[e.Stage]}|{Codes[e.Stage]}"
                    + Invariant($"</EventConcept><Start>{e.OnsetS}</Start><Duration>30</Duration></ScoredEvent>")))
                + "</ScoredEvents></PSGAnnotation>",
        };

    /// <summary>The files whose first epoch starts with the recording.</summary>
    public Dictionary<string, string> Untimed() =>
        new()
        {
            ["words.txt"] = Lines(Stages.Select(stage => Word(stage))),
            ["codes.txt"] = Lines(Stages.Select(Code)),
            ["array.json"] = $"[{string.Join(", ", Stages.Select(Code))}]",
            ["epochs.csv"] = Table(
                "Epoch|Stage",
                All.Where(e => e.Stage is not null).Select(e => $"{e.Index + 1}|{Code(e.Stage)}")),
            ["pandas.csv"] = Table("|Stage", All.Select(e => $"{e.Index}|{Word(e.Stage)}")),
            ["series.csv"] = Table("|0", All.Select(e => $"{e.Index}|{Word(e.Stage)}")),
            ["night.STA"] = Lines(All.Select(e => $"{e.Index + 1}\t{Code(e.Stage)}\t0")),
            ["flags.txt"] = Table(null, All.Select(e => $"{Code(e.Stage)}|{e.Index % 3 / 2}")),
            ["visbrain.txt"] = Invariant($"*Duration_sec\t{30 * Stages.Length}\n*Datafile\tnight.edf\n")
                + Lines(All.Where(e => e.Index == Stages.Length - 1 || e.Stage != Stages[e.Index + 1])
                    .Select(e => $"{Word(e.Stage, "Art")}\t{30 * (e.Index + 1)}")),
            ["profusion.xml"] = "<CMPStudyConfig><EpochLength>30</EpochLength><SleepStages>"
                + Lines(Stages.Select(stage => $"<SleepStage>{Code(stage)}</SleepStage>"))
                + "</SleepStages></CMPStudyConfig>",
        };

    public void WriteEdf(string path) =>
        EdfWriter.WriteAnnotations(path, [.. Scored.Select(e => new Annotation(e.OnsetS, 30, Words[e.Stage]))], Start);

    private static string Word(int? stage, string unscored = "?") => stage is { } known ? Words[known] : unscored;

    private static string Code(int? stage) => stage is { } known ? $"{Codes[known]}" : "9";

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    // Spreadsheets that separate by semicolons write decimal commas.
    private string Seconds(double value) => Invariant($"{value}").Replace('.', Separator == ";" ? ',' : '.');

    private string Clock(double timeS, string format) => Start.AddSeconds(timeS).ToString(format, CultureInfo.InvariantCulture);

    private string Table(string header, IEnumerable<string> rows) =>
        Lines(header is null ? rows : rows.Prepend(header)).Replace("|", Separator);
}
