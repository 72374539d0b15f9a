using System.Globalization;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Wfdb;

/// <summary>
/// A <c>.hea</c> file. Its signals are parsed on request, since annotations need only the record's line, and can be read even
/// where the signals cannot.
/// </summary>
internal sealed class WfdbHeader
{
    public const string Extension = ".hea";

    private const int MostBytes = 4 << 20;
    private const double DefaultFrameRateHz = 250;

    private readonly string path;
    private readonly string[] record;
    private readonly List<string> signalLines;

    public WfdbHeader(string path)
    {
        this.path = path;
        var lines = TextFile
            .Read(path, MostBytes)
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !line.StartsWith('#'))
            .ToList();
        record = lines.FirstOrDefault()?.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (record.Length < 2)
        {
            throw Error($"it has no line with the record's name and its number of signals");
        }

        signalLines = lines[1..];

        // A counter's frequency and base may follow, as in 250/0.033(94).
        FrameRateHz = record.Length > 2 ? Rate(record[2].Split('/', '(')[0]) : DefaultFrameRateHz;
        var frames = record.Length > 3 ? Whole(record[3], "number of samples", 0, long.MaxValue) : 0;
        Frames = frames > 0 ? frames : null;
    }

    public double FrameRateHz { get; }

    /// <summary>Null where the header leaves the length to the signal files.</summary>
    public long? Frames { get; }

    /// <summary>The time of day and the date as they are written, as far as they are given.</summary>
    public string[] StartFields => [.. record.Skip(4).Take(2)];

    public static double? AsRate(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var rateHz) && rateHz is >= 1e-6 and <= 1e9
            ? rateHz
            : null;

    /// <summary>The signals in order, in one list for each signal file.</summary>
    public List<List<WfdbSignal>> SignalsByFile()
    {
        if (record[0].Contains('/'))
        {
            throw Error($"it is a multi-segment record, which cannot be read; give the headers of its segments instead");
        }

        var count = Whole(record[1], "number of signals", 1, int.MaxValue);
        if (count != signalLines.Count)
        {
            throw Error($"it announces {count} signals, but describes {signalLines.Count}");
        }

        var (files, names) = (new List<List<WfdbSignal>>(), new HashSet<string>());
        foreach (var signal in signalLines.Select((line, index) => WfdbSignal.Parse(line, index, this)))
        {
            if (names.Add(signal.FileName))
            {
                files.Add([]);
            }
            else if (files[^1][0].FileName != signal.FileName || files[^1][0].Bits != signal.Bits)
            {
                throw Error($"the signals of {TextFile.Quote(signal.FileName)} differ in format, or are not listed together");
            }
            files[^1].Add(signal);
        }
        return files;
    }

    public string PathOf(WfdbSignal signal) =>
        SiblingFile.Find(path, signal.FileName)
        ?? throw Error($"its signal file {TextFile.Quote(SiblingFile.NameOf(signal.FileName))} is missing from its folder");

    public long Whole(string text, string meaning, long least, long most) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
        && number >= least
        && number <= most
            ? number
            : throw Error($"{TextFile.Quote(text)} is no valid {meaning}");

    public EegFoundationException Error(FormattableString cause) => new($"{path}: {FormattableString.Invariant(cause)}.");

    private double Rate(string text) => AsRate(text) ?? throw Error($"{TextFile.Quote(text)} is no valid sampling rate");
}
