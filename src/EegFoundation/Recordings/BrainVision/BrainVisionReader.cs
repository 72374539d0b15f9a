using System.Globalization;
using System.Numerics.Tensors;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings.BrainVision;

/// <summary>
/// Brain Products' BrainVision format: a text header, a marker file, and binary or text data in either orientation.
/// </summary>
internal static class BrainVisionReader
{
    private const int MaxTextBytes = 512 << 20;

    public static Recording Open(string path)
    {
        var warnings = new List<string>();
        var header = new BrainVisionHeader(path, warnings);
        header.Choice("DataType", "TIMEDOMAIN");
        var (described, rateHz) = (header.Channels(), header.RateHz);
        warnings.AddRange(header.Keys.CodePageWarnings(described.Select(channel => channel.Label)));
        var multiplexed = header.Choice("DataOrientation", "MULTIPLEXED", "VECTORIZED") == 0;
        var isText = header.Choice("DataFormat", "BINARY", "ASCII") == 1;
        var file = isText ? null : new SourceFile(header.DataPath);
        try
        {
            var stored = described.Count + header.UndescribedChannels;
            var matrix = file is null ? null : Binary(header, file, multiplexed, stored, warnings);
            var text = isText ? Text(header, multiplexed, described.Count) : null;
            var samples = matrix?.Samples ?? text![0].Length;
            if (header.Number("DataPoints") is > 0 and var stated && stated != samples)
            {
                warnings.Add(
                    Invariant($"The header gives {stated} data points; the {samples} that the data file holds are read."));
            }

            void Read(int channel, long first, Span<float> destination)
            {
                matrix?.Read(channel, first, destination);
                text?[channel].AsSpan((int)first, destination.Length).CopyTo(destination);
                TensorPrimitives.Multiply(destination, (float)described[channel].Resolution, destination);
            }

            // In this format an empty unit means microvolts.
            var channels = described.Select(channel => new Channel(channel.Label, rateHz, channel.Unit, samples)
            {
                Microvolts = channel.Unit.Length == 0 ? 1 : VoltageUnit.Microvolts(channel.Unit),
                Reference = ChannelName.AsReference(channel.Reference),
            });
            var markers = new BrainVisionMarkers(header.MarkerPath, rateHz, samples, warnings);
            return new AssembledRecording(
                path,
                markers.Start,
                [.. channels],
                markers.Segments,
                markers.Annotations,
                warnings,
                Read,
                file)
            {
                UndatedStart = markers.TimeOfDay,
            };
        }
        catch
        {
            file?.Dispose();
            throw;
        }
    }

    private static SampleMatrix Binary(
        BrainVisionHeader header,
        SourceFile file,
        bool multiplexed,
        int channels,
        List<string> warnings)
    {
        SampleType[] types = [SampleType.Int16, SampleType.UInt16, SampleType.Int32, SampleType.Float32];
        var type = types[header.Choice("BinaryFormat", "INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32")];
        if (header.Number("ChannelOffset") > 0 || header.Number("SegmentHeaderSize") > 0)
        {
            throw header.Error("data with a ChannelOffset or a SegmentHeaderSize cannot be read");
        }

        var offset = (long)Math.Min(header.Number("DataOffset") ?? 0, file.Length);
        var bytes = (long)Math.Max(0, file.Length - offset - (header.Number("TrailerSize") ?? 0));
        var (samples, rest) = Math.DivRem(bytes, (long)channels * new SampleDecoder(type).Bytes);
        if (!multiplexed && (rest > 0 || (header.Number("DataPoints") is > 0 and var stated && stated != samples)))
        {
            throw header.Error(
                $"its data file is cut off or too long, and since channel follows channel in it, where each begins is unknown");
        }
        warnings.AddRange(rest > 0 ? [$"{rest} byte(s) after the last whole sample are ignored."] : []);
        return new SampleMatrix(
            file,
            offset,
            type,
            header.Choice("UseBigEndianOrder", "NO", "YES") == 1,
            multiplexed,
            channels,
            samples);
    }

    private static float[][] Text(BrainVisionHeader header, bool multiplexed, int channels)
    {
        int Count(string key) => (int)Math.Min(header.Number(key) ?? 0, int.MaxValue);
        var (skipped, comma) = (Count("SkipColumns"), header.Keys["DecimalSymbol"] == ",");
        char[] separators = comma ? [' ', '\t', ';'] : [' ', '\t', ';', ','];
        var rows = TextFile
            .Read(header.DataPath, MaxTextBytes)
            .Split('\n')
            .Index()
            .Skip(Count("SkipLines"))
            .Where(line => !string.IsNullOrWhiteSpace(line.Item))
            .Select(line =>
                line.Item.Split(separators, StringSplitOptions.RemoveEmptyEntries)
                    .Skip(skipped)
                    .Select(cell =>
                        float.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                            ? value
                            : throw new EegFoundationException(
                                $"{header.DataPath}, line {line.Index + 1}: {TextFile.Quote(cell)} "
                                    + "is not a number; see SkipLines and SkipColumns in the header."))
                    .ToArray())
            .ToArray();
        if (multiplexed
                ? rows.Any(row => row.Length != channels)
                : rows.Length != channels || rows.Any(row => row.Length != rows[0].Length))
        {
            throw header.Error(
                $"its text data is not a full table with {channels} "
                    + $"{(multiplexed ? "columns" : "lines")}; see DataOrientation and DecimalSymbol");
        }
        return multiplexed
            ? [.. Enumerable.Range(0, channels).Select(channel => Array.ConvertAll(rows, row => row[channel]))]
            : rows;
    }
}
