using System.Runtime.InteropServices;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Eeglab.Mat;

/// <summary>
/// A MAT file of version 5 to 7.3, of which only the variables and fields named in <paramref name="wanted"/> are read. It keeps
/// the limits that hold for either container.
/// </summary>
internal sealed class MatFile(string path, params string[] wanted) : IDisposable
{
    /// <summary>The variable or field whose numbers are samples.</summary>
    public const string SamplesField = "data";

    public const int HeaderBytes = 128, MostTextBytes = 1 << 16;

    private const int MostDepth = 8, ValueBytes = 64;

    // Signals shrink to a half or a tenth. A file that expands further than this is made to exhaust memory.
    private const long FreeBytes = 64 << 20, MostExpansion = 64;

    private long? length;
    private long spentBytes;

    public string Path => path;

    public SourceFile Source { get; } = new(path);

    public long Length => length ??= Source.Length;

    /// <summary>Whether reading may end at the samples, and leave them out.</summary>
    public bool StopsAtSamples { get; init; }

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.StartsWith("MATLAB "u8)
        || (head.Length >= HeaderBytes && head[124..HeaderBytes] is [0, 1, 73, 77] or [1, 0, 77, 73]);

    public static double Number(ReadOnlySpan<byte> stored, SampleDecoder type)
    {
        Span<byte> bytes = stackalloc byte[type.Bytes];
        stored[..type.Bytes].CopyTo(bytes);
        if (type.BigEndian == BitConverter.IsLittleEndian)
        {
            bytes.Reverse();
        }

        // Not through the decoder's float, which cannot count a night's samples.
        return type.Type switch
        {
            SampleType.Int8 => (sbyte)bytes[0],
            SampleType.UInt8 => bytes[0],
            SampleType.Int16 => MemoryMarshal.Read<short>(bytes),
            SampleType.UInt16 => MemoryMarshal.Read<ushort>(bytes),
            SampleType.Int32 => MemoryMarshal.Read<int>(bytes),
            SampleType.UInt32 => MemoryMarshal.Read<uint>(bytes),
            SampleType.Int64 => MemoryMarshal.Read<long>(bytes),
            SampleType.UInt64 => MemoryMarshal.Read<ulong>(bytes),
            SampleType.Float32 => MemoryMarshal.Read<float>(bytes),
            _ => MemoryMarshal.Read<double>(bytes),
        };
    }

    /// <summary>The wanted variables, as the fields of one struct.</summary>
    public MatStruct Variables() =>
        (Length < HeaderBytes ? throw Damaged("it ends within its header") : Source.Read(HeaderBytes - 4, 4)) switch
        {
            [0, 1, (byte)'I', (byte)'M'] => Mat5Reader.Variables(this, bigEndian: false),
            [1, 0, (byte)'M', (byte)'I'] => Mat5Reader.Variables(this, bigEndian: true),
            [0, 2, (byte)'I', (byte)'M'] or [2, 0, (byte)'M', (byte)'I'] => new Mat73Reader(this).Variables(),
            _ => throw Damaged("its header names no MAT version from 5 to 7.3"),
        };

    public bool Wants(string name) => wanted.Contains(name);

    public EegFoundationException Error(FormattableString cause) => Source.Error(cause);

    public EegFoundationException Damaged(string cause) => Error($"is cut off or damaged: {cause}");

    public EegFoundationException TextTooLong() => Damaged($"a name or an event's type has more than {MostTextBytes} bytes");

    /// <summary>Counts bytes before they are allocated or worked through, so that the file's own length bounds both.</summary>
    public void Spend(long bytes)
    {
        if (bytes < 0 || bytes > FreeBytes + (MostExpansion * Length) - spentBytes)
        {
            throw Damaged($"its content claims more than {MostExpansion} times the file's size");
        }
        spentBytes += bytes;
    }

    public void BeginValue(int depth)
    {
        Spend(ValueBytes);
        if (depth > MostDepth)
        {
            throw Damaged($"its values are nested more than {MostDepth} deep");
        }
    }

    public void Dispose() => Source.Dispose();
}
