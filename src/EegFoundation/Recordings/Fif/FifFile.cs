using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Fif;

/// <summary>One FIF file: a chain of big-endian tags, some of which open and close blocks.</summary>
internal sealed class FifFile : IDisposable
{
    private const int HeaderBytes = 16, MostTags = 2_000_000, MostBlocks = 200_000, MostValueBytes = 1 << 24;
    private const int NextFollows = 0;

    private readonly FifStorage storage;
    private readonly List<FifBlock> blocks = [new(BlockKind.Root, null)];

    public FifFile(string path)
    {
        storage = new FifStorage(path);
        try
        {
            ReadBlocks();
            storage.Finish();
        }
        catch
        {
            storage.Dispose();
            throw;
        }
    }

    public SourceFile Source => storage.Source;

    public FifBlock Root => blocks[0];

    /// <summary>The blocks of samples. Active shielding, which has a kind of its own, does not affect the EEG.</summary>
    public List<FifBlock> RawBlocks =>
        blocks.FindAll(block => block.Kind is BlockKind.RawData or BlockKind.ContinuousData or BlockKind.ShieldedRawData);

    public static int Int(ReadOnlySpan<byte> bytes, int offset) => BinaryPrimitives.ReadInt32BigEndian(bytes[offset..]);

    /// <summary>The standard says Latin-1, but MNE also writes UTF-8.</summary>
    public static string Text(ReadOnlySpan<byte> bytes)
    {
        bytes = ZeroEnded.Content(bytes);
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    public IEnumerable<FifBlock> Blocks(BlockKind kind) => blocks.Where(block => block.Kind == kind);

    public EegFoundationException Error(FormattableString cause) => storage.Error(cause);

    public byte[] Bytes(FifTag tag, int least = 0) =>
        tag.Size >= least && tag.Size <= MostValueBytes
            ? Source.Read(tag.Offset, tag.Size)
            : throw Error($"the tag at byte {tag.Offset - HeaderBytes} is damaged: it cannot have {tag.Size} bytes");

    public string Text(FifTag tag) => Text(Bytes(tag));

    /// <summary>A list of texts, which are joined by colons.</summary>
    public string[] Names(FifTag tag) =>
        Array.ConvertAll(Text(tag).Split(':'), name => name.Replace("{COLON}", ":", StringComparison.Ordinal));

    public int Int(FifTag tag) => Int(Bytes(tag, sizeof(int)), 0);

    public double Number(FifTag tag) =>
        Numbers(tag) is [var number, ..] ? number : throw Error($"the tag at byte {tag.Offset - HeaderBytes} lacks its number");

    public double[] Numbers(FifTag tag)
    {
        var (bytes, width) = (Bytes(tag), tag.Type == TagType.Double ? sizeof(double) : sizeof(float));
        var numbers = new double[bytes.Length / width];
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = tag.Type switch
            {
                TagType.Int => Int(bytes, i * width),
                TagType.Float => (double)BinaryPrimitives.ReadSingleBigEndian(bytes.AsSpan(i * width)),
                TagType.Double => BinaryPrimitives.ReadDoubleBigEndian(bytes.AsSpan(i * width)),
                _ => throw Error($"the tag at byte {tag.Offset - HeaderBytes} has type {(int)tag.Type} in place of numbers"),
            };
        }
        return numbers;
    }

    public void Dispose() => storage.Dispose();

    private void ReadBlocks()
    {
        if (!storage.Reaches(HeaderBytes) || !Source.Read(0, HeaderBytes).AsSpan().StartsWith(FifFormat.Magic))
        {
            throw Error($"it does not begin as a FIF file does");
        }

        var open = Root;
        foreach (var (index, tag) in Chain().Index())
        {
            if (index > MostTags || blocks.Count > MostBlocks)
            {
                throw Error($"it has more than {MostTags} tags or {MostBlocks} blocks");
            }

            switch (tag.Kind)
            {
                case TagKind.BlockStart:
                    open = new FifBlock((BlockKind)Int(tag), open);
                    blocks.Add(open);
                    break;
                case TagKind.BlockEnd:
                    open = open.Parent ?? open;
                    break;
                default:
                    open.Tags.Add(tag);
                    break;
            }
        }

        if (open != Root)
        {
            throw Error($"the file is cut off: it ends inside a block");
        }
    }

    // Programs that edit a file in place append tags and link them in, so the chain may lead backwards.
    private IEnumerable<FifTag> Chain()
    {
        var (position, jumps) = (0L, new HashSet<int>());
        while (true)
        {
            if (!storage.Reaches(position + HeaderBytes))
            {
                // Some writers do not mark their last tag, but a file without a block has lost them all.
                if (blocks.Count > 1 && storage.Reaches(position) && !storage.Reaches(position + 1))
                {
                    yield break;
                }
                throw Error($"the file is cut off: there is no tag at byte {position}");
            }

            var header = Source.Read(position, HeaderBytes);
            var tag = new FifTag((TagKind)Int(header, 0), (TagType)Int(header, 4), Int(header, 8), position + HeaderBytes);
            var next = Int(header, 12);
            if (tag.Kind <= 0 || tag.Size < 0 || (next > 0 && !jumps.Add(next)))
            {
                throw Error($"the tag at byte {position} is damaged");
            }
            if (!storage.Reaches(tag.Offset + tag.Size))
            {
                throw Error($"the file is cut off: it ends within the {tag.Size} bytes of the tag at byte {position}");
            }

            yield return tag;
            if (next < 0)
            {
                yield break;
            }
            position = next == NextFollows ? tag.Offset + tag.Size : next;
        }
    }
}
