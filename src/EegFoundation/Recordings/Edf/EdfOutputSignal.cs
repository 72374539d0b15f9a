using System.Buffers.Binary;
using System.Globalization;

namespace EegFoundation.Recordings.Edf;

/// <summary>A signal to be written, whose physical range is spread over all 16 bits.</summary>
internal sealed record EdfOutputSignal(string Label, string Unit, int SamplesPerRecord, double Min, double Max)
{
    /// <summary>The signal with the tightest range that the header can state and that clips no value.</summary>
    public static EdfOutputSignal Covering(Channel channel, int samplesPerRecord, float min, float max)
    {
        var margin = min == max ? Math.Max(1, Math.Abs(min) * 1e-3) : 0;

        // A micro sign from another code page would not fold to u, and BrainVision's empty unit would be none in EDF.
        var unit = channel.Microvolts == 1 ? "uV" : channel.Unit;
        return new(
            channel.Label,
            unit,
            samplesPerRecord,
            RoundOutward(min, Math.Floor),
            RoundOutward(max + margin, Math.Ceiling));
    }

    public static string Format(double limit) => limit.ToString("G8", CultureInfo.InvariantCulture);

    public void Encode(ReadOnlySpan<float> values, Span<byte> bytes)
    {
        var scale = ushort.MaxValue / (Max - Min);
        for (var i = 0; i < values.Length; i++)
        {
            var stored = (short)(Math.Round((values[i] - Min) * scale) + short.MinValue);
            BinaryPrimitives.WriteInt16LittleEndian(bytes[(i * sizeof(short))..], stored);
        }
    }

    private static double RoundOutward(double value, Func<double, double> round)
    {
        if (value == 0)
        {
            return 0;
        }

        for (var exponent = Math.Floor(Math.Log10(Math.Abs(value))) - 7; ; exponent++)
        {
            var step = Math.Pow(10, exponent);
            if (Format(round(value / step) * step) is { Length: <= 8 } text)
            {
                return double.Parse(text, CultureInfo.InvariantCulture);
            }
        }
    }
}
