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
    public int Count
    {
        get
        {
            var count = new[] { Onset, End, Duration, Epoch, Label }.Count(column => column >= 0);
            var canBeHeader = count > 1 || Label == 0 || (Label > 0 && HasIndex);
            return canBeHeader ? count : 0;
        }
    }

    /// <summary>A column that <paramref name="isEmpty"/> holds the label only if no other can.</summary>
    public static LabelColumns Find(string[] headings, LabelFileOptions options, Func<int, bool>? isEmpty = null)
    {
        var names = Array.ConvertAll(headings, heading => TextFile.Fold(Unit().Replace(heading.Length > 200 ? "" : heading, "")));
        IEnumerable<int> Places(string words) => words.Split(' ').Select(word => Array.IndexOf(names, word)).Where(at => at >= 0);
        int Place(string words) => Places(words).FirstOrDefault(-1);
        var given = options.Column is { } named
            ? Array.FindIndex(headings, heading => TextFile.Fold(heading) == TextFile.Fold(named))
            : -1;
        var label = given >= 0 ? given : Places(Labels).OrderBy(column => isEmpty?.Invoke(column) == true).FirstOrDefault(-1);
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

    /// <summary>The column that would hold the label if there were none of stages; −1 if there is no such column.</summary>
    public int EventsBesideStages(string[] headings)
    {
        var others = Find([.. headings.Select((heading, column) => column == Label ? "" : heading)], new LabelFileOptions());
        return others.HoldsStagesOnly ? -1 : others.Label;
    }

    /// <summary>
    /// The seconds in a time column's unit, as in <c>onset_ms</c> or <c>Duration [min]</c>; null for one that is no time.
    /// </summary>
    public static double? SecondsPerUnit(string heading) =>
        TextFile.Fold(Unit().Match(heading).Value.Trim(' ', ')', ']').Split(' ')[^1]) switch
        {
            "us" or "usec" or "microseconds" => 1e-6,
            "ms" or "msec" or "msecs" or "millisec" or "millisecs" or "millisecond" or "milliseconds" => 1e-3,
            "min" or "mins" or "minute" or "minutes" => 60,
            "h" or "hr" or "hrs" or "hour" or "hours" => 3600,
            "sample" or "samples" or "points" or "pts" or "frame" or "frames" or "ticks" or "epoch" or "epochs" => null,
            _ => 1,
        };

    [GeneratedRegex(
        @"\s*[\[(].*[\])]\s*$|(?:[_ .-]|(?<=[a-z])(?=[A-Z]))(?i:s|secs?|seconds|ms|msec|milliseconds|mins?|minutes|h|hours|samples?|epochs)$"
    )]
    private static partial Regex Unit();
}
