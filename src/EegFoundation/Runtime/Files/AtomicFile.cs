using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EegFoundation.Runtime;

/// <summary>Writes a file so that a reader, or a crash, sees either the old content or all of the new.</summary>
internal static partial class AtomicFile
{
    public const string PartialSuffix = ".partial";
    private const int WindowsRetries = 11;

    public static void Write(string path, Action<FileStream> write) => Begin(path, write)();

    /// <summary>
    /// Writes under another name. The result, which must be called and may be from any thread, waits for the disk and puts the
    /// file in its place.
    /// </summary>
    public static Action Begin(string path, Action<FileStream> write)
    {
        var partial = $"{path}.{Environment.ProcessId}{PartialSuffix}";
        OrDiscard(path, partial, () =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var stream = new FileStream(partial, FileMode.Create, FileAccess.ReadWrite, FileShare.None, 1 << 16);
            write(stream);
        });
        return () => OrDiscard(path, partial, () =>
        {
            using (var written = File.OpenHandle(partial, FileMode.Open, FileAccess.ReadWrite))
            {
                RandomAccess.FlushToDisk(written);
            }

            MoveWhenFree(() => File.Move(partial, path, overwrite: true), OperatingSystem.IsWindows() ? WindowsRetries : 0);
        });
    }

    /// <summary>On Linux, sets the disk to work on what a long file holds so far. The flush at its end then waits less.</summary>
    public static void StartFlushing(FileStream stream)
    {
        const uint StartWriting = 2;
        if (OperatingSystem.IsLinux())
        {
            _ = SyncFileRange(stream.SafeFileHandle, 0, 0, StartWriting); // a fault shows in that flush
        }
    }

    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>
    /// Windows replaces no file that is open, and virus scanners, indexers and viewers open new files for a moment. The pauses
    /// double from 5 ms, so eleven of them last ten seconds.
    /// </summary>
    public static void MoveWhenFree(Action move, int retries)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                move();
                return;
            }
            catch (Exception error) when (retries > 0 && MayBeOpen(error))
            {
                if (attempt == retries)
                {
                    throw new IOException($"{error.Message} If another program has it open, close it there.", error);
                }

                Thread.Sleep(5 << attempt);
            }
        }
    }

    /// <summary>Makes the renames in a folder survive a power cut, so that older files can be deleted safely.</summary>
    public static void FlushFolder(string folder)
    {
        if (OperatingSystem.IsLinux() && Open(folder, 0) is >= 0 and var descriptor)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
    }

    private static void OrDiscard(string path, string partial, Action work)
    {
        var isDone = false;
        try
        {
            work();
            isDone = true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EegFoundationException($"{path}: cannot be written: {error.Message}", error);
        }
        finally
        {
            if (!isDone && File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    // Windows denies access to an open target, and gives a sharing or lock violation (32, 33) for an open source.
    private static bool MayBeOpen(Exception error) =>
        error is UnauthorizedAccessException || (error is IOException && (error.HResult & 0xFFFF) is 32 or 33);

    [LibraryImport("libc", EntryPoint = "sync_file_range")]
    private static partial int SyncFileRange(SafeFileHandle file, long offset, long length, uint flags);

    // .NET opens no folder.
    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
