using System.IO.Compression;
using System.Text;

namespace EegFoundation.Recordings.Eeglab.Mat;

/// <summary>Reads one variable of a MAT 5 file, in a single pass that keeps only the wanted fields.</summary>
internal sealed class Mat5Reader(MatFile file, Mat5Elements elements)
{
    private const long Cell = 1, Struct = 2, Letters = 4, FirstNumeric = 6, LastNumeric = 15, Opaque = 17, ComplexFlag = 0x800;

    private bool hasStopped;

    public static MatStruct Variables(MatFile file, bool bigEndian)
    {
        using var stream = new FileStream(file.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var variables = new Dictionary<string, List<MatValue>>();
        try
        {
            for (long next = MatFile.HeaderBytes; next < file.Length;)
            {
                stream.Position = next;
                var stored = new Mat5Elements(file, stream, bigEndian);
                var tag = stored.Next(file.Length);
                using var inflated = tag.Type == Mat5Elements.Compressed
                    ? new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true)
                    : null;
                var elements = inflated is null ? stored : new Mat5Elements(file, inflated, bigEndian);
                var reader = new Mat5Reader(file, elements);
                var matrix = inflated is null ? tag : elements.Next(long.MaxValue);
                if (reader.HeaderOf(matrix) is { } header && file.Wants(header.Name))
                {
                    variables[header.Name] = [reader.Value(matrix, header, header.Name, 0)];
                    if (reader.hasStopped)
                    {
                        break;
                    }

                    // Reading past the end has the checksum compared.
                    if (inflated?.ReadAtLeast(new byte[8], 8, throwOnEndOfStream: false) == 8)
                    {
                        throw file.Damaged("a compressed variable is longer than it says");
                    }
                }
                next = tag.End;
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw file.Damaged(error is EndOfStreamException ? "a variable ends too early" : "a variable cannot be unpacked");
        }
        return new MatStruct(variables);
    }

    private static string NameIn(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(ZeroEnded.Content(bytes));

    private Header? HeaderOf(Mat5Tag tag)
    {
        if (tag.Type != Mat5Elements.Matrix)
        {
            throw file.Damaged($"an element of type {tag.Type} stands where a value belongs");
        }
        if (tag.Bytes == 0)
        {
            return null;
        }

        var flags = elements.Counts(tag.End)[0];
        var dimensions = (flags & 0xFF) == Opaque ? [] : elements.Counts(tag.End);
        return new Header(flags & 0xFF, (flags & ComplexFlag) != 0, dimensions, NameIn(elements.Content(elements.Next(tag.End))));
    }

    private MatValue Inner(long limit, string name, int depth)
    {
        var tag = elements.Next(limit);
        return Value(tag, HeaderOf(tag), name, depth + 1);
    }

    private MatValue Value(Mat5Tag tag, Header? header, string name, int depth)
    {
        file.BeginValue(depth);
        var value = header switch
        {
            null or { Count: 0 } => MatValue.Empty,
            { Class: Struct } => Fields(tag.End, header.Count, depth),
            { Class: Cell, Count: 1 } => Inner(tag.End, name, depth),
            { Class: Letters } => MatValue.FromLetters(Text(elements.Next(tag.End)), header.Dimensions[0]),
            { Class: >= FirstNumeric and <= LastNumeric, IsComplex: false } => Numbers(elements.Next(tag.End), header, name),
            _ => new MatOther(),
        };
        hasStopped |= file.StopsAtSamples && name == MatFile.SamplesField;
        if (!hasStopped)
        {
            elements.MoveTo(tag.End);
        }
        return value;
    }

    private MatStruct Fields(long limit, long count, int depth)
    {
        const int MostFields = 1 << 16;
        var (width, packed) = (elements.Counts(limit)[0], elements.Content(elements.Next(limit)));
        if (packed.Length > 0 && (width == 0 || packed.Length % width != 0 || packed.Length / width > MostFields))
        {
            throw file.Damaged("a struct's field names do not fit their length");
        }

        var names = packed.Length == 0 ? [] : packed.Chunk((int)width).Select(name => NameIn(name)).ToArray();
        var fields = names.Where(file.Wants).Distinct().ToDictionary(name => name, _ => new List<MatValue>());
        for (var index = 0L; index < MatValue.CountOf([count, names.Length]) && !hasStopped; index++)
        {
            var name = names[index % names.Length];
            if (fields.TryGetValue(name, out var values))
            {
                values.Add(Inner(limit, name, depth));
            }
            else
            {
                file.Spend(8);
                elements.MoveTo(elements.Next(limit).End);
            }
        }
        return new MatStruct(fields);
    }

    private string Text(Mat5Tag tag)
    {
        var encoding = tag.Type switch
        {
            Mat5Elements.Utf8 => Encoding.UTF8,
            Mat5Elements.Utf32 => new UTF32Encoding(elements.BigEndian, byteOrderMark: false),
            _ when tag.Type == Mat5Elements.Utf16 || elements.DecoderOf(tag).Bytes == 2 =>
                elements.BigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode,
            _ => Encoding.Latin1,
        };
        return encoding.GetString(tag.Bytes <= MatFile.MostTextBytes ? elements.Content(tag) : throw file.TextTooLong());
    }

    // The element's type counts, not the class: whole doubles are stored in the smallest type that holds them.
    private MatValue Numbers(Mat5Tag tag, Header header, string name)
    {
        var decoder = elements.DecoderOf(tag);
        if (MatValue.CountOf([header.Count, decoder.Bytes]) != tag.Bytes)
        {
            throw file.Damaged($"'{name}' does not hold as many numbers as its dimensions say");
        }

        return name == MatFile.SamplesField ? Samples(tag, header, decoder)
            : header.Count == 1 ? new MatNumber(MatFile.Number(elements.Content(tag), decoder))
            : new MatOther();
    }

    private MatSamples Samples(Mat5Tag tag, Header header, SampleDecoder decoder)
    {
        var rows = header.Dimensions[0];
        if (file.StopsAtSamples || header.Dimensions.Skip(2).Any(length => length > 1))
        {
            return new MatSamples(header.Dimensions, null);
        }

        if (!elements.IsCompressed)
        {
            var matrix = new SampleMatrix(
                file.Source, elements.Position, decoder.Type, decoder.BigEndian, true, (int)rows, header.Count / rows);
            return new MatSamples(header.Dimensions, (row, first, values) => matrix.Read(row, first, values));
        }

        var bytes = elements.Content(tag);
        void Read(int row, long first, Span<float> values) =>
            decoder.Decode(bytes.AsSpan((int)(((first * rows) + row) * decoder.Bytes)), (int)rows * decoder.Bytes, values);
        return new MatSamples(header.Dimensions, Read);
    }

    private sealed record Header(long Class, bool IsComplex, long[] Dimensions, string Name)
    {
        public long Count { get; } = MatValue.CountOf(Dimensions);
    }
}
