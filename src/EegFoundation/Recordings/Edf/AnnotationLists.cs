using System.Globalization;

namespace EegFoundation.Recordings.Edf;

/// <summary>The time-stamped annotation lists of EDF+: <c>+onset [0x15 duration] 0x14 (text 0x14)* 0x00</c>.</summary>
internal sealed class AnnotationLists
{
    private const char TextEnd = '\u0014';
    private const char DurationMark = '\u0015';

    /// <summary>Everything parsed so far, on the file's own time axis.</summary>
    public List<Annotation> Annotations { get; } = [];

    public int DamagedCount { get; private set; }

    public static bool CanHold(string text) =>
        !string.IsNullOrWhiteSpace(text) && !text.AsSpan().ContainsAny('\0', TextEnd, DurationMark);

    public static string FormatRecordOnset(double onsetS) => $"{Signed(onsetS)}{TextEnd}{TextEnd}\0";

    public static string Format(Annotation annotation, double shiftS)
    {
        var duration = annotation.DurationS > 0 ? DurationMark + Unsigned(annotation.DurationS) : "";
        return $"{Signed(annotation.OnsetS + shiftS)}{duration}{TextEnd}{annotation.Text}{TextEnd}\0";
    }

    /// <summary>Collects one record's annotations, and returns the record's onset if they begin with it.</summary>
    public double? Parse(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.TrimEnd((byte)0);
        double? recordOnsetS = null;
        foreach (var range in bytes.Split((byte)0))
        {
            if (bytes[range].IsEmpty)
            {
                continue;
            }

            var parts = EdfText.Decode(bytes[range]).Split(TextEnd);
            if (parts.Length < 2 || ParseStamp(parts[0]) is not { } stamp)
            {
                DamagedCount++;
                continue;
            }

            var firstText = 1;
            if (range.Start.Value == 0 && parts[1].Length == 0)
            {
                recordOnsetS = stamp.OnsetS;

                // Nihon Kohden leaves out the 0x00 after the record's onset, so the next stamp looks like a text.
                if (parts is [_, _, ['+' or '-', ..] next, _, _, ..] && ParseStamp(next) is { } nextStamp)
                {
                    (stamp, firstText) = (nextStamp, 3);
                }
            }

            Annotations.AddRange(parts.Skip(firstText).Where(text => !string.IsNullOrWhiteSpace(text))
                .Select(text => new Annotation(stamp.OnsetS, stamp.DurationS, text)));
        }

        return recordOnsetS;
    }

    private static (double OnsetS, double DurationS)? ParseStamp(string text)
    {
        var parts = text.Split(DurationMark, 2);
        var duration = parts is [_, { Length: > 0 } given] ? EdfText.Number(given) : 0;
        return EdfText.Number(parts[0]) is { } onsetS && duration is { } durationS and >= 0 ? (onsetS, durationS) : null;
    }

    private static string Signed(double seconds) => (seconds < 0 ? "-" : "+") + Unsigned(seconds);

    private static string Unsigned(double seconds) => Math.Abs(seconds).ToString("0.#########", CultureInfo.InvariantCulture);
}
