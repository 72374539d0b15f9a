using EegFoundation.Recordings.Labels;

namespace EegFoundation.Recordings;

/// <summary>
/// Reads the label files of one format, text or binary. They are paired with recordings by name or by a manifest, as all others.
/// </summary>
public abstract class LabelReader : FileReader
{
    /// <summary>
    /// The file's annotations in any order, in seconds from the recording's first sample. Texts such as <c>N2</c> are stages.
    /// </summary>
    /// <exception cref="Runtime.EegFoundationException">The file is damaged; the message names it and the cause.</exception>
    public abstract IReadOnlyList<Annotation> Read(string path);

    /// <summary>The annotations, with what only a built-in reader has to add.</summary>
    internal virtual LabelFile ReadFile(string path) => new(path, Read(path));
}
