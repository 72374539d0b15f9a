using System.Text.RegularExpressions;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>The markers of lights off and lights on, which bound the time in bed.</summary>
internal static partial class Lights
{
    // A marker further than this from the scoring belongs to another night.
    private const double ReachS = 6 * 3600;

    public static bool IsMarker(string text) => Match(text).Success;

    /// <summary>The first lights off and the last lights on, so that a break in the night stays inside.</summary>
    public static (double? OffS, double? OnS) Find(IReadOnlyList<Annotation> annotations, StageGrid night)
    {
        var texts = annotations.Select(note => note.Text).Distinct().Where(IsMarker).ToHashSet();
        var isOff = annotations
            .Where(note => texts.Contains(note.Text) && note.OnsetS > night.OnsetS - ReachS && note.OnsetS < night.EndS + ReachS)
            .ToLookup(note => Match(note.Text).Groups["off"].Success, note => note.OnsetS);

        // Lights that go on before any sleep, or off after all of it, are the set-up and the tidying.
        var sleep = night.SleepPeriod() ?? new TimeRange(night.OnsetS, night.EndS);
        var offs = isOff[true].Where(timeS => timeS < sleep.ToS).Order().ToList();
        var ons = isOff[false].Where(timeS => timeS > sleep.FromS && offs.All(offS => offS < timeS)).ToList();
        return (offs.Count > 0 ? offs[0] : null, ons.Count > 0 ? ons.Max() : null);
    }

    private static Match Match(string text) => Marker().Match(TextFile.Fold(text.Split("@@")[0].Split('|')[0].Split('/')[^1]));

    [GeneratedRegex(
        "^(?:events?)?(?:lights?|l(?=o)|licht|lumieres?|luz|luces|luci)(?:(?<off>off|out|aus|uit|eteintes?|apagadas?|spente)"
            + "|on|an|ein|aan|allumees?|encendidas?|accese)(?:time|marker)?$")]
    private static partial Regex Marker();
}
