using System.Text.RegularExpressions;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>The places of a label table's columns, found by their headings; −1 for one that is absent.</summary>
internal sealed partial record LabelColumns(
    int Onset,
    int Date,
    int End,
    int Duration,
    int Epoch,
    int Label,
    int Channel,
    bool HoldsStagesOnly)
{
    private const string Stages =
        "stage sleepstage stages sleepstages sleepstaging hypnogram hypno stade stadium schlafstadium score";

    private const string Labels =
        $"trialtype {Stages} label labels annotation description event evenement ereignis evento "
        + "class text eventtype name type value";

    /// <summary>Whether the first column is the index that pandas and R write without a heading.</summary>
    private bool HasIndex { get; init; }

    /// <summary>How many of them there are; 0 unless it can be a header.</summary>
    public int Count =>
        new[] { Onset, End, Duration, Epoch, Label }.Count(column => column >= 0) is var count
        && (count > 1 || Label == 0 || (Label > 0 && HasIndex))
            ? count
            : 0;

    /// <summary>A column that <paramref name="isEmpty"/> holds the label only if no other can.</summary>
    public static LabelColumns Find(string[] headings, LabelFileOptions options, Func<int, bool>? isEmpty = null)
    {
        var names = Array.ConvertAll(headings, heading => TextFile.Fold(Unit().Replace(heading.Length > 200 ? "" : heading, "")));
        IEnumerable<int> Places(string words) => words.Split(' ').Select(word => Array.IndexOf(names, word)).Where(at => at >= 0);
        int Place(string words) => Places(words).FirstOrDefault(-1);
        var label =
            options.Column is { } named
            && Array.FindIndex(headings, heading => TextFile.Fold(heading) == TextFile.Fold(named)) is >= 0 and var given
                ? given
                : Places(Labels).OrderBy(column => isEmpty?.Invoke(column) == true).FirstOrDefault(-1);
        var columns = new LabelColumns(
            Place(
                "onset start starttime onsettime begin from time clocktime timestamp "
                    + "datetime heurededebut debut startzeit anfangszeit beginn zeit inicio "
                    + "elapsedtime timeelapsed elapsed relativetime clock timeofday seconds"),
            Place("date startdate datum"),
            Place("end endtime stop stoptime offset to heuredefin fin endzeit ende"),
            Place("duration dur length duree dauer duracion"),
            Place("epoch epochnumber epochindex epochno epoche"),
            label,
            Place("channel channels chnames linkedchannel"),
            label >= 0 && Stages.Split(' ').Contains(names[label]))
        {
            HasIndex = names is ["" or "unnamed0" or "index", _, ..],
        };

        // "Name: X" in a title block is no header.
        return columns is { Onset: < 0, Epoch: < 0, End: < 0, HoldsStagesOnly: false, HasIndex: false } && headings.Length > 1
            ? columns with { Label = -1 }
            : columns;
    }

    /// <summary>
    /// The seconds in a time column's unit, as in <c>onset_ms</c> or <c>Duration [min]</c>; null for one that is no time.
    /// </summary>
    public static double? SecondsPerUnit(string heading) =>
        TextFile.Fold(Unit().Match(heading).Value) switch
        {
            "ms" or "msec" or "milliseconds" => 1e-3,
            "min" or "mins" or "minutes" => 60,
            "h" or "hours" => 3600,
            "sample" or "samples" or "epoch" or "epochs" => null,
            _ => 1,
        };

    [GeneratedRegex(
        @"\s*[\[(].*[\])]\s*$|(?:[_ .-]|(?<=[a-z])(?=[A-Z]))(?i:s|secs?|seconds|ms|msec|milliseconds|mins?|minutes|h|hours|samples?|epochs)$"
    )]
    private static partial Regex Unit();
}
