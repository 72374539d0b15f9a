using System.IO.Compression;

namespace EegFoundation.Recordings.Eeglab.Mat;

/// <summary>What was done to an HDF5 dataset's chunks when they were written.</summary>
internal sealed class Hdf5Filters
{
    private const int Deflate = 1, Shuffle = 2, Fletcher32 = 3, ChecksumBytes = 4;

    private readonly List<long> filters = [];
    private readonly MatFile mat;

    public Hdf5Filters(Hdf5File file, Hdf5Block? pipeline)
    {
        mat = file.File;
        if (pipeline is not { } message)
        {
            return;
        }

        for (var at = 8L; filters.Count < message.Number(1, 1);)
        {
            var filter = message.Number(at, 2);
            if (message.Number(0, 1) != 1 || filter is not (Deflate or Shuffle or Fletcher32) || filters.Contains(filter))
            {
                throw file.Unsupported($"the filter {filter}");
            }
            filters.Add(filter);
            at += 8 + Hdf5Block.Padded(message.Number(at + 2, 2)) + Hdf5Block.Padded(4 * message.Number(at + 6, 2));
        }
    }

    /// <summary>A chunk's own bytes. A bit of <paramref name="skipped"/> marks a filter that it did not pass.</summary>
    public byte[] Undo(byte[] bytes, long skipped, int chunkBytes, int elementBytes)
    {
        foreach (var (_, filter) in filters.Index().Where(filter => ((skipped >> filter.Index) & 1) == 0).Reverse())
        {
            bytes = filter switch
            {
                Deflate => Inflated(bytes, chunkBytes + ChecksumBytes),
                Shuffle => Unshuffled(bytes, elementBytes),
                _ => bytes[..Math.Max(0, bytes.Length - ChecksumBytes)],
            };
        }
        return bytes.Length == chunkBytes ? bytes : throw mat.Damaged("a chunk of an HDF5 dataset has the wrong size");
    }

    // Shuffling stores every element's first byte, then every second byte, and so on.
    private static byte[] Unshuffled(byte[] bytes, int elementBytes)
    {
        byte[] plain = [.. bytes];
        var count = bytes.Length / elementBytes;
        for (var place = 0; place < elementBytes; place++)
        {
            for (var element = 0; element < count; element++)
            {
                plain[(element * elementBytes) + place] = bytes[(place * count) + element];
            }
        }
        return plain;
    }

    private byte[] Inflated(byte[] bytes, int mostBytes)
    {
        // One byte more shows a stream that is too long, and has the checksum of any other compared.
        var room = GC.AllocateUninitializedArray<byte>(mostBytes + 1);
        using var stream = new ZLibStream(new MemoryStream(bytes), CompressionMode.Decompress);
        try
        {
            return room[..stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false)];
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw mat.Damaged("a chunk of an HDF5 dataset cannot be decompressed");
        }
    }
}
