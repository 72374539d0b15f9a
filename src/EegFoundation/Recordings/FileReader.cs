namespace EegFoundation.Recordings;

/// <summary>
/// What readers of signals and of labels share. Every subclass with a parameterless constructor, in any loaded assembly, is asked
/// about every file, from any thread. Your own are asked before the built-in ones.
/// </summary>
public abstract class FileReader
{
    private protected FileReader() { }

    /// <summary>Raise it when the reader's results change, so that stores read its files again; 1 by default.</summary>
    public virtual int Version => 1;

    /// <summary>
    /// Whether the file is this reader's, by its name and its first 256 bytes, or fewer if it is shorter. It should be quick,
    /// and leave damage for reading to report.
    /// </summary>
    public abstract bool Recognizes(string path, ReadOnlySpan<byte> head);
}
