using System.Globalization;
using System.Text.RegularExpressions;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Wfdb;

/// <summary>A signal's line in a header. A value is (stored − <see cref="Baseline"/>) / <see cref="Gain"/>.</summary>
internal sealed partial record WfdbSignal(string FileName, string Label, string Unit)
{
    public const int MostSamplesPerFrame = 1 << 20;
    public const double DefaultGain = 200;

    /// <summary>The size of a stored sample, which tells the formats that can be read apart.</summary>
    public int Bits { get; private init; }

    public int SamplesPerFrame { get; private init; }

    /// <summary>The frames that come before its first sample in the file.</summary>
    public long Skew { get; private init; }

    public long ByteOffset { get; private init; }

    public bool IsCalibrated { get; private init; }

    public double Gain { get; private init; }

    public long Baseline { get; private init; }

    /// <summary>Its first stored sample; writers that do not know it put 0.</summary>
    public long InitialValue { get; private init; }

    public static WfdbSignal Parse(string line, int index, WfdbHeader header)
    {
        var fields = Fields().Match(line);
        if (!fields.Success)
        {
            throw header.Error($"{TextFile.Quote(line)} is no valid description of a signal");
        }

        string? Text(string field) => fields.Groups[field].Value is { Length: > 0 } text ? text : null;
        long? Whole(string field, string meaning, long least = int.MinValue, long most = int.MaxValue) =>
            Text(field) is { } text ? header.Whole(text, meaning, least, most) : null;

        var gain = GainOf(Text("gain") ?? "0", header);
        return new WfdbSignal(fields.Groups["file"].Value, Text("label") ?? $"signal {index}", Text("unit") ?? "mV")
        {
            Bits = BitsOf(fields.Groups["format"].Value, header),
            SamplesPerFrame = (int)(Whole("samples", "number of samples a frame", 1, MostSamplesPerFrame) ?? 1),
            Skew = Whole("skew", "skew", 0) ?? 0,
            ByteOffset = Whole("offset", "byte offset", 0, long.MaxValue) ?? 0,
            IsCalibrated = gain != 0,
            Gain = gain != 0 ? gain : DefaultGain,
            Baseline = Whole("baseline", "baseline", -uint.MaxValue, uint.MaxValue) ?? Whole("zero", "ADC zero") ?? 0,
            InitialValue = Whole("initial", "initial value") ?? 0,
        };
    }

    private static double GainOf(string text, WfdbHeader header) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var gain)
        && Math.Abs(gain) is 0 or (> 1e-25 and < 1e25)
            ? gain
            : throw header.Error($"{TextFile.Quote(text)} is no valid gain");

    private static int BitsOf(string format, WfdbHeader header) =>
        format switch
        {
            "80" => 8,
            "212" => 12,
            "16" => 16,
            "24" => 24,
            "32" => 32,
            _ => throw header.Error(
                $"the signal format {TextFile.Quote(format)} cannot be read; the formats 16, 24, 32, 80 and 212 can"),
        };

    // Each field may be left out together with all that follow it.
    [GeneratedRegex(
        """
            ^(?<file>\S+) \s+ (?<format>[0-9]+) (?: x(?<samples>[0-9]+) | :(?<skew>[0-9]+) | \+(?<offset>[0-9]+) )*
            (?: \s+ (?<gain>[^\s(/]+) (?: \((?<baseline>[^\s)]+)\) )? (?: /(?<unit>\S*) )?
            (?: \s+ [0-9]+                  # resolution
            (?: \s+ (?<zero>[-+]?[0-9]+)
            (?: \s+ (?<initial>[-+]?[0-9]+)
            (?: \s+ [-+]?[0-9]+             # checksum
            (?: \s+ [-+]?[0-9]+             # block size
            (?: \s+ (?<label>.+) )? )? )? )? )? )? )?$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Fields();
}
