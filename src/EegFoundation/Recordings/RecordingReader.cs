namespace EegFoundation.Recordings;

/// <summary>Opens the recordings of one file format, wherever the library takes a recording's path.</summary>
public abstract class RecordingReader : FileReader
{
    /// <summary>
    /// The endings, such as <c>.edf</c> or <c>.fif.gz</c>, that promise a recording in any case of letters. A file with one that
    /// no reader recognises is reported as damaged, so leave out endings that other files have too, such as <c>.mat</c>.
    /// </summary>
    public abstract IReadOnlyList<string> Extensions { get; }

    /// <summary>Reads the header, and leaves the samples on disk where the format allows. The caller disposes it.</summary>
    /// <exception cref="Runtime.EegFoundationException">The file is damaged; the message names it and the cause.</exception>
    public abstract Recording Open(string path);

    /// <summary>
    /// All other files that the recording is read from, as full paths or relative to its folder; by default none. They must
    /// exist, count as its parts and not as recordings or labels, and a store notices when they change.
    /// </summary>
    public virtual IEnumerable<string> Companions(string path) => [];
}
