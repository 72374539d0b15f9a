using EegFoundation.Recordings.BrainVision;
using EegFoundation.Recordings.Edf;
using EegFoundation.Recordings.Npy;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings;

/// <summary>Tells what a file is, and opens it with the reader that recognises it.</summary>
internal static class RecordingFormats
{
    public const string Names = "EDF, BDF, BrainVision, EEGLAB, FIF, GDF or WFDB";
    private const int HeadBytes = 256;

    public enum Format
    {
        Unknown,
        Edf,
        BrainVision,
        Npy,

        /// <summary>A recording of any other reader.</summary>
        Other,
    }

    /// <summary>Whether the name promises a recording, so that a broken file is reported and not passed over.</summary>
    public static bool HasKnownExtension(string path) => PromisedReader(path) is not null;

    public static Format Of(string path) => Of(path, Head(path));

    public static byte[] Head(string path, int count = HeadBytes) => Guarded(path, () => ReadHead(path, count));

    /// <summary>The files that a recording is read from.</summary>
    public static IEnumerable<string> Files(string path) =>
        Guarded<IEnumerable<string>>(path, () =>
            FileReaders.For(path, ReadHead(path)) is RecordingReader reader ? [path, .. Companions(reader, path)] : [path]);

    public static Recording Open(string path) => Guarded(path, () =>
        {
            var head = ReadHead(path);
            return FileReaders.For(path, head) switch
            {
                RecordingReader reader => Open(reader, path),
                LabelReader => throw new EegFoundationException($"{path}: is a label file, not a recording."),
                _ when head.AsSpan().StartsWith(NpyReader.Magic) => throw new EegFoundationException(
                    $"{path}: a NumPy array has no rate or channel names; set data.arrays.rate_hz and data.arrays.channel_names."
                ),
                _ when HeaderBeside(path) is { } header => Open(header),
                _ => throw new EegFoundationException($"{path}: {Describe(path, head)}."),
            };
        });

    /// <summary>The label reader that recognises the file; null too for a file that cannot be opened.</summary>
    public static LabelReader? LabelReaderOf(string path)
    {
        try
        {
            return FileReaders.All.OfType<LabelReader>().Any() ? FileReaders.For(path, Head(path)) as LabelReader : null;
        }
        catch (EegFoundationException)
        {
            return null;
        }
    }

    /// <summary>The file's reader and its version, for a store's key; empty where the store's own version covers it.</summary>
    public static string ReaderStamp(string path) =>
        FileReaders.For(path, Head(path)) is { } reader and not (EdfFormat or BrainVisionFormat)
            ? $"|{FileReaders.Name(reader)} {reader.Version}"
            : "";

    /// <summary>The header that belongs to a data or marker file, if this is one.</summary>
    public static string? HeaderBeside(string path)
    {
        string[] extensions = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".EEG" or ".VMRK" or ".AMRK" => [".vhdr", ".ahdr"],
            ".DAT" => [".vhdr", ".ahdr", ".hea", ".set"],
            ".FDT" => [".set"],
            ".MAT" => [".hea"],
            _ => [],
        };
        return extensions.Select(extension => Path.ChangeExtension(path, extension)).FirstOrDefault(File.Exists);
    }

    /// <summary>Turns the system's errors about <paramref name="path"/> into the library's.</summary>
    public static T Guarded<T>(string path, Func<T> read)
    {
        if (!File.Exists(path))
        {
            throw new EegFoundationException($"{path}: {(Directory.Exists(path) ? "is a folder, not a file" : "no such file")}.");
        }
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            var link = error is FileNotFoundException or DirectoryNotFoundException ? Placeholder.DescribeLink(path) : null;
            throw new EegFoundationException(
                link is null ? $"{path}: cannot be read: {error.Message}" : $"{path}: {link}.",
                error);
        }
    }

    /// <summary>In plain words, what a file is that is no recording.</summary>
    public static string Describe(string path) => Describe(path, Head(path));

    public static Format Of(string path, byte[] head) =>
        FileReaders.For(path, head) switch
        {
            EdfFormat => Format.Edf,
            BrainVisionFormat => Format.BrainVision,
            RecordingReader => Format.Other,
            null when head.AsSpan().StartsWith(NpyReader.Magic) => Format.Npy,
            _ => Format.Unknown,
        };

    private static RecordingReader? PromisedReader(string path) =>
        FileReaders.All.OfType<RecordingReader>().FirstOrDefault(reader =>
            reader.Extensions.Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase)));

    private static Recording Open(RecordingReader reader, string path)
    {
        _ = Companions(reader, path);
        var recording = FileReaders.Call(reader, path, () => reader.Open(path));
        try
        {
            RecordingChecks.Run(recording);
            return recording;
        }
        catch
        {
            recording.Dispose();
            throw;
        }
    }

    // A data file has no header of its own, so a pointer in its place would be read as samples.
    private static List<string> Companions(RecordingReader reader, string path)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var parts = FileReaders.Call(
            reader, path, () => reader.Companions(path).Select(part => Path.GetFullPath(part, folder)).ToList());
        foreach (var part in parts)
        {
            if (!File.Exists(part))
            {
                throw new EegFoundationException($"{path}: needs the file {part}, which is missing.");
            }
            if (Placeholder.Describe(part, Head(part)) is { } placeholder)
            {
                throw new EegFoundationException($"{part}: {placeholder}.");
            }
        }
        return parts;
    }

    private static string Describe(string path, byte[] head) =>
        TextFile.Decode(head).TrimStart().ToUpperInvariant() switch
        {
            _ when head.Length == 0 => "the file is empty",
            var text when text.StartsWith('<') && text.Contains("HTML", StringComparison.Ordinal) =>
                "is a web page, not a recording; the download probably met a login or an error page",
            _ when Placeholder.Describe(path, head) is { } placeholder => placeholder,
            _ when PromisedReader(path) is { } reader and not (EdfFormat or BrainVisionFormat) =>
                $"is named like a file of the reader '{FileReaders.Name(reader)}', which does not recognise its content",
            _ when head is [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..] =>
                "is a compressed archive or a spreadsheet; unpack it, or save it as CSV",
            _ => $"not an {Names} file: it begins with none of their headers",
        };

    private static byte[] ReadHead(string path, int count = HeadBytes)
    {
        // A pipe or a device has no length, and opening one can block.
        var target = File.ResolveLinkTarget(Path.GetFullPath(path), true) as FileInfo ?? new FileInfo(path);
        var head = new byte[Math.Min(count, target.Length)];
        if (head.Length == 0)
        {
            return head;
        }
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        return head[..RandomAccess.Read(file, head, 0)];
    }
}
