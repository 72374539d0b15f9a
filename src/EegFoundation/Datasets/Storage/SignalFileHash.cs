using System.IO.Hashing;
using EegFoundation.Recordings;

namespace EegFoundation.Datasets.Storage;

/// <summary>Knows a recording's file again under another name, whichever of its channels are read.</summary>
internal static class SignalFileHash
{
    private const int Blocks = 16, BlockBytes = 1 << 16;

    /// <summary>A hash of the recording's largest file, which holds the samples; of a large one, of blocks all over it.</summary>
    public static string Of(string recordingPath)
    {
        var path = RecordingFormats.Files(recordingPath).MaxBy(LengthOf)!;
        using var file = RecordingFormats.Guarded(path, () => File.OpenHandle(path));
        var length = RandomAccess.GetLength(file);
        var (hash, block) = (new XxHash128(seed: length), new byte[BlockBytes]);
        for (long offset = 0; offset < length; offset += Math.Max(BlockBytes, length / Blocks))
        {
            hash.Append(block.AsSpan(0, RandomAccess.Read(file, block, offset)));
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    // Through a handle, since the length of a link is that of its target's name.
    private static long LengthOf(string path)
    {
        using var file = RecordingFormats.Guarded(path, () => File.OpenHandle(path));
        return RandomAccess.GetLength(file);
    }
}
