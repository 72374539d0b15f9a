using System.IO.Compression;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Fif;

/// <summary>
/// The bytes of a FIF file. A gzipped one is unpacked into a temporary file, and only as far as its tags lead, so that it takes
/// no memory and a stream of nonsense is refused at its start.
/// </summary>
internal sealed class FifStorage : IDisposable
{
    // The format's own positions end at 2 GB.
    private const long MostUnpackedBytes = 1L << 32;

    private readonly string path;
    private readonly GZipStream? packed;
    private readonly FileStream? unpacked;
    private readonly byte[] chunk = [];
    private long length;

    public FifStorage(string path)
    {
        this.path = path;
        if (RecordingFormats.Head(path) is not [0x1F, 0x8B, ..])
        {
            Source = new SourceFile(path);
            length = Source.Length;
            return;
        }

        const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
        packed = new GZipStream(new FileStream(path, FileMode.Open, FileAccess.Read, Shared), CompressionMode.Decompress);
        chunk = new byte[1 << 16];
        var temporary = Path.GetTempFileName();
        try
        {
            unpacked = new FileStream(temporary, FileMode.Open, FileAccess.Write, Shared, bufferSize: 0);
            Source = new SourceFile(temporary);
        }
        finally
        {
            // The open handles keep it, and nothing is left behind if the process is killed.
            File.Delete(temporary);
        }
    }

    public SourceFile Source { get; }

    public EegFoundationException Error(FormattableString cause) => new($"{path}: {FormattableString.Invariant(cause)}.");

    /// <summary>Whether there are at least <paramref name="end"/> bytes. If so, they can be read.</summary>
    public bool Reaches(long end)
    {
        while (length < end)
        {
            var count = Unpack();
            if (count == 0)
            {
                return false;
            }

            length += count;
            if (length > MostUnpackedBytes)
            {
                throw Error($"it unpacks to more than 4 GB, which no FIF file holds");
            }
        }
        return true;
    }

    /// <summary>Unpacks what little follows the last tag, since gzip's checksum is at the very end.</summary>
    public void Finish() => Reaches(length + (1 << 20));

    public void Dispose()
    {
        Source.Dispose();
        packed?.Dispose();
        unpacked?.Dispose();
    }

    private int Unpack()
    {
        try
        {
            var count = packed?.Read(chunk) ?? 0;
            unpacked?.Write(chunk, 0, count);
            return count;
        }
        catch (InvalidDataException)
        {
            throw Error($"its gzip stream is damaged");
        }
    }
}
