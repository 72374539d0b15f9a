using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings;

/// <summary>The one place that knows which file formats exist.</summary>
internal static class RecordingFormats
{
    public static bool HasKnownExtension(string path) => path.EndsWith(".edf", StringComparison.OrdinalIgnoreCase);

    public static Recording Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new EegFoundationException($"{path}: {(Directory.Exists(path) ? "is a folder, not a file" : "no such file")}.");
        }

        try
        {
            var head = ReadHead(path);
            return head.Length == 0 ? throw new EegFoundationException($"{path}: the file is empty.")
                : EdfHeader.Recognises(head) ? new EdfRecording(path)
                : throw new EegFoundationException($"{path}: not an EDF file: it does not begin with an EDF header.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new EegFoundationException($"{path}: cannot be read: {error.Message}", error);
        }
    }

    private static byte[] ReadHead(string path)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        var head = new byte[64];
        return head[..RandomAccess.Read(file, head, 0)];
    }
}
