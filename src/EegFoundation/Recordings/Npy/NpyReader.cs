using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Npy;

/// <summary>Reads NumPy's <c>.npy</c> files of plain numbers. Nothing is unpickled.</summary>
internal static partial class NpyReader
{
    private const int MaxHeaderBytes = 1 << 16;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static Recording Open(string path, double rateHz, IReadOnlyList<string> labels, string unit)
    {
        var file = new SourceFile(path);
        try
        {
            var matrix =
                double.IsFinite(rateHz) && rateHz > 0
                    ? ReadHeader(file, labels.Count)
                    : throw file.Error($"the rate must be positive, not {rateHz} Hz");
            var channels = labels.Select(label => new Channel(label.Trim(), rateHz, unit.Trim(), matrix.Samples));
            return new AssembledRecording(
                path,
                null,
                [.. channels],
                matrix.Samples > 0 ? [new(0, matrix.Samples / rateHz)] : [],
                [],
                [],
                (channel, first, destination) => matrix.Read(channel, first, destination),
                file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Whether it can be read as that many channels.</summary>
    public static bool Fits(string path, int channels)
    {
        using var file = new SourceFile(path);
        try
        {
            return ReadHeader(file, channels).Channels == channels;
        }
        catch (EegFoundationException)
        {
            return false;
        }
    }

    private static SampleMatrix ReadHeader(SourceFile file, int channels)
    {
        var head = file.Read(0, (int)Math.Min(file.Length, MaxHeaderBytes));
        if (head.Length < 12 || !head.AsSpan().StartsWith(Magic))
        {
            throw file.Error($"is not a NumPy .npy file");
        }
        var (start, length) = head[6] == 1 ? (10, BitConverter.ToUInt16(head, 8)) : (12, BitConverter.ToUInt32(head, 8));
        var header =
            start + length <= head.Length
                ? Encoding.Latin1.GetString(head, start, (int)length)
                : throw file.Error($"its NumPy header is cut off or too long");
        var described = Description().Match(header).Groups;
        var type = described[2].Value switch
        {
            "i2" => SampleType.Int16,
            "u2" => SampleType.UInt16,
            "i4" => SampleType.Int32,
            "i8" => SampleType.Int64,
            "f4" => SampleType.Float32,
            "f8" => SampleType.Float64,
            _ => throw file.Error($"holds neither float32 or float64 numbers nor integers of 16 bits or more"),
        };
        var shape = Shape()
            .Match(header)
            .Groups[1]
            .Captures.Select(size => long.Parse(size.Value, CultureInfo.InvariantCulture))
            .ToArray();
        var (samples, channelsFirst) = shape switch
        {
            [var count] when channels == 1 => (count, true),
            [var rows, var columns] when rows == channels && columns != channels => (columns, true),
            [var rows, var columns] when columns == channels && rows != channels => (rows, false),
            _ => throw file.Error(
                $"has the shape ({string.Join(", ", shape)}); just one side must fit the {channels} data.arrays.channel_names"),
        };
        return channels > 0 && (double)samples * channels * new SampleDecoder(type).Bytes <= file.Length - start - length
            ? new SampleMatrix(
                file,
                start + length,
                type,
                described[1].Value == ">",
                channelsFirst == FortranOrder().IsMatch(header),
                channels,
                samples)
            : throw file.Error($"the file is cut off: it holds fewer values than its shape of ({string.Join(", ", shape)})");
    }

    [GeneratedRegex(@"'descr'\s*:\s*'([<>=|])(\w+)'")]
    private static partial Regex Description();

    [GeneratedRegex(@"'shape'\s*:\s*\((?:\s*(?>([0-9]{1,18}))(?![0-9])L?\s*,?)*\s*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"'fortran_order'\s*:\s*True")]
    private static partial Regex FortranOrder();
}
