using System.Globalization;

namespace EegFoundation.Recordings.Gdf;

/// <summary>What the standard event codes of EEG, brain-computer interfaces and sleep mean.</summary>
internal static class GdfCodes
{
    public const int TrialStart = 0x0300, RejectedTrial = 0x03FF, NewSegment = 0x7FFE;

    /// <summary>A value of a channel without a rate, which is stored in the place of a duration.</summary>
    public const int SparseSample = 0x7FFF;

    /// <summary>Added to a code, it marks that event's end.</summary>
    public const int End = 0x8000;

    private const int LightsOn = 0x0420;

    // Each row names consecutive codes from its first on.
    private static readonly (int First, string Names)[] Rows =
    [
        (0x0101, "eye artefact,heart artefact,muscle artefact,movement artefact,failing electrode,sweat artefact"),
        (0x0107, "mains interference,breathing artefact,pulse artefact,slow eye artefact"),
        (0x0111, "sleep spindle,K-complex,sawtooth waves,rest with eyes open,rest with eyes closed,spike,seizure"),
        (0x0121, "visual stimulus,auditory stimulus,somatosensory stimulus"),
        (0x0131, "steady visual stimulus,steady auditory stimulus,steady somatosensory stimulus"),
        (TrialStart, "start of a trial,cue for the left hand,cue for the right hand,cue for the feet,cue for the tongue"),
        (0x0305, "cue of class 5,cue for down,cue of class 7,cue of class 8,cue for left,cue of class 10,cue of class 11"),
        (0x030C, "cue for up,continuous feedback,discrete feedback,unknown cue"),
        (0x0311, "beep,fixation cross,flashing light"),
        (0x0381, "target hit,target missed"),
        (RejectedTrial, "rejected trial"),
        (0x0401, "obstructive apnea or hypopnea,arousal from respiratory effort,central apnea or hypopnea"),
        (0x0404, "Cheyne-Stokes breathing,hypoventilation,apnea,obstructive apnea,central apnea,mixed apnea,hypopnea"),
        (0x040B, "periodic breathing,limb movement,periodic limb movements"),
        (0x0410, "Sleep stage W,Sleep stage 1,Sleep stage 2,Sleep stage 3,Sleep stage 4,Sleep stage R,Sleep stage ?"),
        (0x0417, "Movement time,bruxism,REM sleep behaviour disorder,rhythmic movement disorder"),
        (0x041B, "NREM,Sleep stage N1,Sleep stage N2,Sleep stage N3"),
        (LightsOn, "Lights on"),
        (LightsOn + End, "Lights off"),
        (0x0430, "eye movements,eyes left,eyes right,eyes up,eyes down,horizontal eye movement,vertical eye movement"),
        (0x0437, "clockwise eye rotation,anticlockwise eye rotation,blinks"),
        (0x0441, "left hand movement,right hand movement,head movement,tongue movement,swallowing,biting,foot movement"),
        (0x0501, "QRS complex,P wave,Q wave,R peak,S wave,T wave,U wave"),
        (NewSegment, "start of a run"),
    ];

    private static readonly Dictionary<int, string> Names = Rows
        .SelectMany(row => row.Names.Split(',').Select((name, place) => (row.First + place, name)))
        .ToDictionary();

    public static string Text(int code) => code.ToString(CultureInfo.InvariantCulture);

    public static string? Name(int code) => Names.GetValueOrDefault(code);

    /// <summary>An event as a label: stages and lights by their names, and others as they are.</summary>
    public static IEnumerable<Annotation> AsLabels(int code, Annotation note)
    {
        var isScoring = code is (>= 0x0410 and <= 0x0417) or (>= 0x041B and <= 0x041E) or LightsOn + End;
        return code == LightsOn && note.DurationS > 0
            ? [new(note.OnsetS, 0, Names[LightsOn]), new(note.OnsetS + note.DurationS, 0, Names[LightsOn + End])]
            : [isScoring || code == LightsOn ? note with { Text = Names[code] } : note];
    }
}
