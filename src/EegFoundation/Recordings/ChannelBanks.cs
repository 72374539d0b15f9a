using System.Globalization;
using System.Text.RegularExpressions;

namespace EegFoundation.Recordings;

/// <summary>
/// Caps whose electrodes are numbered, not named by site: BioSemi's banks from A on, EGI's E1 to E256, and "EEG 1" onwards. Only
/// the whole list of labels tells them from the sites, ears and eyes that are spelled alike.
/// </summary>
internal static partial class ChannelBanks
{
    private const int LeastElectrodes = 8;

    /// <summary>For each label, whether it is such an electrode.</summary>
    public static bool[] Find(IEnumerable<string> labels)
    {
        var places = labels.Select(Place).ToList();
        bool IsBank(string letter) => places.Where(place => place?.Letter == letter).Distinct().Count() >= LeastElectrodes;

        var banks = new HashSet<string>();
        for (var letter = 'A'; letter <= 'Z' && IsBank($"{letter}"); letter++)
        {
            banks.Add($"{letter}");
        }

        if (IsBank("E"))
        {
            banks.Add("E");
        }

        // Spare inputs are numbered too, but from where the named ones end.
        if (IsBank("") && places.Contains(("", 1)))
        {
            banks.Add("");
        }

        return [.. places.Select(place => place is { } known && banks.Contains(known.Letter))];
    }

    private static (string Letter, int Number)? Place(string label) =>
        Numbered().Match(ChannelName.Bare(label)) is { Success: true, Groups: var parts }
        && (parts[1].Length > 0 || ChannelName.SaysEeg(label))
            ? (parts[1].Value.ToUpperInvariant(), int.Parse(parts[2].Value, CultureInfo.InvariantCulture))
            : null;

    [GeneratedRegex("^([A-Z]?)([0-9]{1,3})(?:-(?:V?REF|CZ|AVG?|LE))?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Numbered();
}
