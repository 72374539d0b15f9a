using System.IO.Hashing;
using System.Text;
using EegFoundation.Recordings;

namespace EegFoundation.Datasets.Storage;

/// <summary>Tells whether source files or settings have changed, without reading terabytes again.</summary>
internal static class SourceKey
{
    private const int SampledBytes = 1 << 16,
        WholeUpToBytes = 1 << 20;

    /// <summary>
    /// A hash of the settings and of each file's name, size, time of change, and content; of a large file, its two ends.
    /// </summary>
    public static string Compute(IEnumerable<string> paths, string settings)
    {
        var hash = new XxHash128();
        hash.Append(Encoding.UTF8.GetBytes(settings));
        var buffer = new byte[SampledBytes];
        foreach (var path in paths)
        {
            using var file = RecordingFormats.Guarded(path, () => File.OpenHandle(path));
            var length = RandomAccess.GetLength(file);
            var whole = length <= WholeUpToBytes;
            hash.Append(Encoding.UTF8.GetBytes($"{Path.GetFileName(path)}|{length}|{File.GetLastWriteTimeUtc(file).Ticks}"));
            hash.Append(Encoding.UTF8.GetBytes(RecordingFormats.ReaderStamp(path)));
            for (
                long offset = 0;
                offset < length;
                offset = whole ? offset + SampledBytes : Math.Max(offset + SampledBytes, length - SampledBytes))
            {
                hash.Append(buffer.AsSpan(0, RandomAccess.Read(file, buffer, offset)));
            }
        }

        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
