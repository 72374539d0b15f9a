using static System.FormattableString;

namespace EegFoundation.Recordings.Edf;

/// <summary>A file's header, checked against the file's size. The patient field is never decoded.</summary>
internal sealed class EdfHeader
{
    /// <summary>The size of the fixed part, and of each signal's part.</summary>
    public const int PartBytes = 256;

    private readonly SourceFile file;
    private readonly List<string> warnings;
    private readonly int sampleBytes;

    public EdfHeader(SourceFile file, List<string> warnings)
    {
        (this.file, this.warnings) = (file, warnings);
        RequireLength(PartBytes);
        var bytes = file.Read(0, PartBytes);
        string Field(int offset, int width) => EdfText.Field(bytes.AsSpan(offset, width));

        var signalCount = Integer(Field(252, 4), "number of signals", 1, 9999);
        DataOffset = PartBytes * (signalCount + 1);
        if (Number(Field(184, 8), "header size") != DataOffset)
        {
            throw file.Error($"damaged EDF header: its stated size is not the {DataOffset} bytes of {signalCount} signals");
        }

        RequireLength(DataOffset);
        Start = EdfStart.Parse(Field(88, 80), Field(168, 8), Field(176, 8), warnings);
        IsDiscontinuous = Field(192, 5) is "EDF+D" or "BDF+D";
        sampleBytes = IsBdf(bytes) ? 3 : 2;
        Signals = ParseSignals(file.Read(PartBytes, DataOffset - PartBytes), signalCount);
        RecordBytes = Signals.Sum(signal => signal.ByteCount);
        RecordCount = CountRecords(Integer(Field(236, 8), "number of data records", -1, int.MaxValue));
        RecordS = Number(Field(244, 8), "record duration");
        if (RecordS == 0 && Signals.Any(signal => signal.HoldsAnnotations))
        {
            // EDF+ allows records of no duration a single value of each signal, such as a checksum. That is no time series.
            var single = Signals.Where(signal => signal is { HoldsAnnotations: false, SamplesPerRecord: 1 }).ToList();
            warnings.AddRange(single.Select(signal => $"Channel '{signal.Label}' has no sampling rate and is left out."));
            Signals = [.. Signals.Except(single)];
        }
        if (RecordS is < 0 or > 1e8 || (RecordS < 1e-7 && !Signals.All(signal => signal.HoldsAnnotations)))
        {
            throw file.Error($"damaged EDF header: a record duration of {RecordS} s gives its signals no sampling rate");
        }
    }

    public int DataOffset { get; }

    public EdfStart Start { get; }

    public bool IsDiscontinuous { get; }

    /// <summary>The signals that have samples, annotation channels included.</summary>
    public IReadOnlyList<EdfSignal> Signals { get; }

    public int RecordBytes { get; }

    /// <summary>The whole records that the file really holds.</summary>
    public long RecordCount { get; }

    public double RecordS { get; }

    // A text file can start with a 0 too, but then has a line break soon after.
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        IsBdf(head)
        || (head.Length >= 8 && EdfText.Field(head[..8]) == "0" && !head[..Math.Min(head.Length, 88)].ContainsAny("\r\n"u8));

    public static bool HoldsAnnotationsOnly(string path) => RecordingFormats.Guarded(path, () =>
        {
            using var file = new SourceFile(path);
            return new EdfHeader(file, []).Signals.All(signal => signal.HoldsAnnotations);
        });

    private static bool IsBdf(ReadOnlySpan<byte> head) => head is [0xFF, .. var rest] && rest.StartsWith("BIOSEMI"u8);

    private List<EdfSignal> ParseSignals(byte[] bytes, int count)
    {
        var (signals, byteOffset) = (new List<EdfSignal>(), 0);
        for (var i = 0; i < count; i++)
        {
            // Each field is stored for all signals before the next field begins.
            string Field(int offset, int width = 8) => EdfText.Field(bytes.AsSpan(offset * count + i * width, width));
            var label = Field(0, 16);
            var room = (Array.MaxLength - byteOffset) / sampleBytes;
            var signal = new EdfSignal(
                label,
                Field(96),
                Integer(Field(216), $"samples per record of '{label}'", 0, room),
                byteOffset,
                sampleBytes);
            byteOffset += signal.ByteCount;
            if (signal.SamplesPerRecord == 0)
            {
                warnings.Add($"Channel '{label}' has no samples and is left out.");
                continue;
            }

            signals.Add(signal.HoldsAnnotations ? signal : Calibrate(signal, [Field(104), Field(112), Field(120), Field(128)]));
        }

        return signals.Count > 0 ? signals : throw file.Error($"damaged EDF header: no signal has any samples");
    }

    private EdfSignal Calibrate(EdfSignal signal, string[] limits)
    {
        if (Array.ConvertAll(limits, EdfText.Number) is [{ } physicalMin, { } physicalMax, { } digitalMin, { } digitalMax])
        {
            var gain = (physicalMax - physicalMin) / (digitalMax - digitalMin);
            var shift = physicalMin / gain - digitalMin;
            if (float.IsNormal((float)gain) && float.IsFinite((float)shift))
            {
                return signal with { Shift = shift, Gain = gain };
            }
        }

        warnings.Add(
            $"Channel '{signal.Label}' has no usable calibration (physical '{limits[0]}' to '{limits[1]}', "
                + $"digital '{limits[2]}' to '{limits[3]}'); its stored integers are read as they are, without a unit.");
        return signal with { Unit = "" };
    }

    private long CountRecords(int declared)
    {
        var dataBytes = file.Length - DataOffset;
        var present = dataBytes / RecordBytes;
        if (declared > present)
        {
            warnings.Add(
                present > 0
                    ? $"The file is cut off: its header declares {declared} data records, and the {present} whole ones are read."
                    : throw file.Error($"the file is cut off: it holds none of the {declared} data records that it declares"));
            return present;
        }

        // A recorder that is interrupted leaves the count at its initial -1 or 0.
        var count = declared > 0 ? declared : present;
        if (count != declared)
        {
            warnings.Add(Invariant($"The header gives {declared} as the number of data records; the file's size gives {count}."));
        }

        if (dataBytes > count * RecordBytes)
        {
            warnings.Add($"{dataBytes - count * RecordBytes} byte(s) after the last of {count} data records are ignored.");
        }

        return count;
    }

    private void RequireLength(int bytes)
    {
        if (file.Length < bytes)
        {
            throw file.Error($"the file is cut off: it has {file.Length} bytes, but its EDF header alone needs {bytes}");
        }
    }

    // The messages leave the field's text out: in a shifted header it could be part of the patient's name.
    private double Number(string text, string name) =>
        EdfText.Number(text) ?? throw file.Error($"damaged EDF header: the {name} is not a number");

    private int Integer(string text, string name, int min, int max)
    {
        var value = Number(text, name);
        return double.IsInteger(value) && value >= min && value <= max
            ? (int)value
            : throw file.Error($"damaged EDF header: the {name} cannot be {value}");
    }
}
