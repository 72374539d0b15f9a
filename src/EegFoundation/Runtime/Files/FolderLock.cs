namespace EegFoundation.Runtime;

/// <summary>
/// Keeps a second process from writing to a folder. The system releases it when its process ends, however that happens.
/// </summary>
internal sealed class FolderLock(FileStream file) : IDisposable
{
    public const string FileName = ".eegfm.lock";

    public static FolderLock Take(string folder, string fileName = FileName)
    {
        var path = Path.Combine(folder, fileName);
        try
        {
            Directory.CreateDirectory(folder);
            return new FolderLock(new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EegFoundationException(
                error is IOException && File.Exists(path)
                    ? $"{folder}: another process is writing to this folder."
                    : $"{folder}: cannot be written: {error.Message}",
                error);
        }
    }

    public void Dispose() => file.Dispose();
}
