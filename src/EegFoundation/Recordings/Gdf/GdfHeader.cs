using EegFoundation.Recordings.Edf;
using static System.Buffers.Binary.BinaryPrimitives;
using static System.FormattableString;

namespace EegFoundation.Recordings.Gdf;

/// <summary>The fixed header, the signals' header and the optional third one, checked against the file's size.</summary>
internal sealed class GdfHeader
{
    private const int BlockBytes = 256, MostSignals = ushort.MaxValue, MostBytes = (MostSignals + 1) * BlockBytes;
    private const double LeastRecordS = 1e-7, MostDurationS = 1e8;
    private const int EntryHeadBytes = 4;
    private const byte LastTag = 0, EventTextsTag = 1;

    private readonly SourceFile file;
    private readonly List<string> warnings;

    public GdfHeader(SourceFile file, List<string> warnings)
    {
        (this.file, this.warnings) = (file, warnings);
        var head = file.Length >= BlockBytes ? file.Read(0, BlockBytes) : throw file.Error($"the file is cut off in its header");
        Version = EdfText.Number(Text(head.AsSpan(4, 4))) is { } version and < 3
            ? version
            : throw file.Error($"GDF {Text(head.AsSpan(4, 4))} is not supported, only versions 1 and 2");

        // The drafts of version 2, from 1.90 on, have its layout already.
        var isFirstLayout = Version < 1.9;
        Start = isFirstLayout ? GdfStart.FromDigits(Text(head.AsSpan(168, 16))) : GdfStart.FromDays(head.AsSpan(168));
        DataOffset = isFirstLayout
            ? ReadInt64LittleEndian(head.AsSpan(184))
            : ReadUInt16LittleEndian(head.AsSpan(184)) * BlockBytes;
        long count = isFirstLayout ? ReadUInt32LittleEndian(head.AsSpan(252)) : ReadUInt16LittleEndian(head.AsSpan(252));
        if (DataOffset < (count + 1) * BlockBytes || DataOffset > MostBytes)
        {
            throw file.Error($"damaged GDF header: it cannot describe {count} channels in {DataOffset} bytes");
        }

        if (DataOffset > file.Length)
        {
            throw file.Error($"the file is cut off in its header of {DataOffset} bytes");
        }

        var rest = file.Read(BlockBytes, (int)DataOffset - BlockBytes);
        Signals = new GdfSignalTable(file, rest, (int)count, isFirstLayout, warnings).Read();
        EventTexts = isFirstLayout ? [] : ReadEventTexts(rest.AsSpan((int)count * BlockBytes));
        RecordBytes = Signals.Sum(signal => signal.SamplesPerRecord * signal.Decoder.Bytes);

        var declared = ReadInt64LittleEndian(head.AsSpan(236));
        RecordCount = CountRecords(declared);
        EventsOffset = declared == -1 && RecordBytes > 0 ? file.Length : DataOffset + (RecordCount * RecordBytes);
        RecordS = Version < 2.21
            ? (double)ReadUInt32LittleEndian(head.AsSpan(244)) / ReadUInt32LittleEndian(head.AsSpan(248))
            : ReadDoubleLittleEndian(head.AsSpan(244));
        if (Signals.Count > 0 && !(RecordS >= LeastRecordS && RecordS * Math.Max(1, RecordCount) <= MostDurationS))
        {
            throw file.Error($"damaged GDF header: {RecordCount} data records cannot last {RecordS} s each");
        }
    }

    public double Version { get; }

    public DateTime? Start { get; }

    public IReadOnlyList<GdfSignal> Signals { get; }

    /// <summary>The file's own texts for the event codes 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string> EventTexts { get; }

    public long DataOffset { get; }

    public long EventsOffset { get; }

    public int RecordBytes { get; }

    public long RecordCount { get; }

    public double RecordS { get; }

    public static string Text(ReadOnlySpan<byte> field) => EdfText.Field(ZeroEnded.Content(field));

    /// <summary>A duration such as 1/49 s is not exact in binary, but its rate should be.</summary>
    public double RateHz(GdfSignal signal)
    {
        var rateHz = signal.SamplesPerRecord / RecordS;
        var rounded = Math.Round(rateHz, 6);
        return Math.Abs(rounded - rateHz) < 1e-13 * rateHz ? rounded : rateHz;
    }

    private long CountRecords(long declared)
    {
        if (RecordBytes == 0)
        {
            return 0;
        }

        var present = (file.Length - DataOffset) / RecordBytes;
        if (declared == -1)
        {
            warnings.Add(Invariant($"The file was never closed, so it has no events; its size gives {present} data records."));
            return present;
        }

        // The events follow the last record, so reading the records that are left would lose all labels.
        return declared < 0 ? throw file.Error($"damaged GDF header: it declares {declared} data records")
            : declared > present ? throw file.Error($"the file is cut off: it holds {present} of its {declared} data records")
            : declared;
    }

    // Each entry of the third header is a tag, a length of three bytes and a value.
    private List<string> ReadEventTexts(ReadOnlySpan<byte> entries)
    {
        var texts = new List<string>();
        while (entries.Length >= EntryHeadBytes && entries[0] != LastTag)
        {
            var tag = entries[0];
            var rest = entries[EntryHeadBytes..];
            var length = (int)(ReadUInt32LittleEndian(entries) >> 8);
            if (length > rest.Length)
            {
                warnings.Add($"The header is damaged from its tag {tag} on, so events may have their codes in place of texts.");
                break;
            }

            if (tag == EventTextsTag)
            {
                texts = Texts(rest[..length]);
            }

            entries = rest[length..];
        }

        return texts;
    }

    // Only the codes up to 255 are the file's to describe.
    private static List<string> Texts(ReadOnlySpan<byte> list)
    {
        var texts = new List<string>();
        for (var parts = list.Split((byte)0); texts.Count <= byte.MaxValue && parts.MoveNext();)
        {
            texts.Add(Text(list[parts.Current]));
        }

        return texts;
    }
}
