using System.Globalization;
using System.Text.RegularExpressions;
using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>Turns a label file's codes and words into annotation texts.</summary>
internal sealed partial class CodeBook
{
    private readonly Dictionary<string, string> meanings = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, (string Value, string Place)> firstSeen = [];

    /// <summary>
    /// <paramref name="remarks"/> is the file's text outside its data, where it may state its codes and its epoch.
    /// </summary>
    public CodeBook(LabelFileOptions options, string remarks = "")
    {
        var stated = Statement()
            .Matches(remarks)
            .Select(match => (Code: match.Groups["code"].Value, Stage: StageOf(match.Groups["name"].Value)))
            .Where(entry => entry.Stage is not null)
            .ToList();
        var scheme = (stated.Count > 1 ? null : options.Codes) switch
        {
            StageCodes.Aasm => "0 W,1 N1,2 N2,3 N3,4 REM,-1 unscored,-2 unscored",
            StageCodes.Rk => "0 W,1 N1,2 N2,3 N3,4 N3,5 REM,6 unscored,9 unscored",
            StageCodes.Ucddb => "0 W,1 REM,2 N1,3 N2,4 N3,5 N3,6 unscored,7 unscored,8 unscored",
            _ => "",
        };
        var known = scheme
            .Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => (pair.Split(' ')[0], pair.Split(' ')[1]))
            .Concat(
                options.Map.Select(entry =>
                    (entry.Key, SleepStages.Parse(entry.Value, amongStages: entry.Value is "R" or "?") ?? entry.Value)))
            .Concat(stated.Count > 1 ? stated.Select(entry => (entry.Code, entry.Stage!)) : []);
        foreach (var (code, meaning) in known)
        {
            meanings[Key(code)] = meaning;
        }

        var statedEpochS = EdfText.Number(Epoch().Match(remarks).Groups["seconds"].Value);
        EpochS = statedEpochS > 0 ? statedEpochS.Value : options.EpochS;
    }

    public double EpochS { get; }

    public static bool IsNumber(string text) => EdfText.Number(text.Replace('−', '-')) is not null;

    /// <summary>The text of a value where any event may stand.</summary>
    public string Event(string value) => meanings.GetValueOrDefault(Key(value), value);

    public bool Knows(string value) => meanings.ContainsKey(Key(value)) || StageOf(value) is not null;

    /// <summary>Takes the meanings of numbers that a sidecar states, if they are sleep stages.</summary>
    public void Learn(IEnumerable<(string Code, string Meaning)> levels)
    {
        var stages = levels.Where(level => IsNumber(level.Code) && StageOf(level.Meaning) is not null).ToList();
        if (StageNotes.Names(stages.Select(level => level.Meaning)).Count > 1)
        {
            stages.ForEach(level => meanings[Key(level.Code)] = StageOf(level.Meaning)!);
        }
    }

    /// <summary>The text of a value where only stages stand. <paramref name="place"/> is its file and line.</summary>
    public string Stage(string value, string place)
    {
        if (meanings.TryGetValue(Key(value), out var meaning))
        {
            return meaning;
        }
        if (value.Any(letter => !char.IsAscii(letter) && char.IsSymbol(letter)) || StageOf(value) is not { } stage)
        {
            throw Unknown(value, place);
        }

        // Beside finer stages, a word such as NREM or Deep belongs to no scheme that we know.
        if (firstSeen.TryAdd(stage, (value, place)))
        {
            foreach (var (name, first) in firstSeen)
            {
                if (CoarseStages.Includes(name) && firstSeen.Keys.Any(other => CoarseStages.Clashes(name, other)))
                {
                    throw Unknown(first.Value, first.Place);
                }
            }
        }
        return SleepStages.Text(stage, value);
    }

    private static string? StageOf(string word) => SleepStages.Parse(word, amongStages: true) ?? CoarseStages.Parse(word);

    private EegFoundationException Unknown(string value, string place) =>
        new(
            IsNumber(value) && meanings.Count == 0
                ? $"{place}: {TextFile.Quote(value)} is a bare number, "
                    + "and data sets differ in what it means. Set data.label_files.codes to aasm (4 is REM), "
                    + "rk (4 is deep sleep, 5 is REM) or ucddb (1 is REM), or give data.label_files.map."
                : $"{place}: {TextFile.Quote(value)} is no known sleep stage or code; say what it means in data.label_files.map."
        );

    // So that 2, 2.0 and 2.000e+00 are one code.
    private static string Key(string value) =>
        EdfText.Number(value.Replace('−', '-')) is { } number
            ? (number + 0).ToString(CultureInfo.InvariantCulture)
            : value.Trim();

    [GeneratedRegex(
        @"(?<![\w.])(?<code>-?\d+) *(?:[:=]|->) *(?<name>[\p{L}?]\w*(?: \d(?! *[:=]))?)|(?<![\w.])(?<name>\p{L}\w*) *(?:[:=]|->) *(?<code>-?\d+)\b",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Statement();

    [GeneratedRegex(
        @"(?:\bper|\bevery|\bepochs?(?:[ _](?:length|duration|s|of))?|\brate)[ ""':=(s)]{1,8}(?<seconds>\d+(?:\.\d+)?)(?! *(?:hz|min|ms|[\d.]))(?: *s|[ ,""]*$)|(?<seconds>\d+)[ -]?s(?:ec(?:ond)?)?s? epochs",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant
    )]
    private static partial Regex Epoch();
}
