using System.Collections.Concurrent;

namespace EegFoundation.Recordings.Fif;

/// <summary>What a FIF file is, and its links to the other parts of a split recording.</summary>
/// <param name="Refusal">For a file without a recording, a whole message that says what it holds.</param>
/// <param name="Previous">The part before it.</param>
/// <param name="Next">The part after it.</param>
internal sealed record FifOutline(string? Refusal, FifOutline.Link? Previous, FifOutline.Link? Next)
{
    private const int PreviousRole = 1, NextRole = 2;

    // Files of one kind embed those of the kinds after it.
    private static readonly (BlockKind Kind, string Name)[] Contents =
    [
        (BlockKind.Epochs, "epochs"),
        (BlockKind.Evoked, "evoked responses"),
        (BlockKind.Ica, "an ICA solution"),
        (BlockKind.InverseOperator, "an inverse operator"),
        (BlockKind.ForwardSolution, "a forward solution"),
        (BlockKind.Covariance, "a covariance matrix"),
        (BlockKind.SourceSpace, "a source space"),
        (BlockKind.HeadModel, "a head model"),
        (BlockKind.MeasurementInfo, "a measurement's description"),
        (BlockKind.Annotations, "annotations"),
        (BlockKind.Events, "a list of events"),
        (BlockKind.Projections, "projections"),
    ];

    // A search asks about each file several times, and the link to the next part is at the file's very end.
    private static readonly ConcurrentDictionary<string, (Stamp Stamp, FifOutline Outline)> Known = new();

    public static FifOutline Of(string path)
    {
        var target = File.ResolveLinkTarget(Path.GetFullPath(path), true) as FileInfo ?? new FileInfo(path);
        var stamp = new Stamp(target.FullName, target.Length, target.LastWriteTimeUtc);
        if (Known.TryGetValue(path, out var known) && known.Stamp == stamp)
        {
            return known.Outline;
        }

        using var file = new FifFile(path);
        var outline = new FifOutline(
            file.RawBlocks.Count > 0 ? null : NoRecording(file), LinkOf(file, PreviousRole), LinkOf(file, NextRole));
        Known[path] = (stamp, outline);
        return outline;
    }

    private static string NoRecording(FifFile file)
    {
        var content = Contents.FirstOrDefault(content => file.Blocks(content.Kind).Any()).Name ?? "other data";
        return file.Error($"this FIF file holds {content}, not a continuous recording; give the raw file").Message;
    }

    private static Link? LinkOf(FifFile file, int role)
    {
        bool HasRole(FifBlock block) => block.Find(TagKind.ReferenceRole) is { } tag && file.Int(tag) == role;
        return file.Blocks(BlockKind.Reference).FirstOrDefault(HasRole) is { } link
            ? new Link(
                link.Find(TagKind.ReferenceName) is { } name ? SiblingFile.NameOf(file.Text(name)) : null,
                link.Find(TagKind.ReferenceNumber) is { } number ? file.Int(number) : null)
            : null;
    }

    /// <summary>Another part, by its name, its number from 0, or both.</summary>
    internal sealed record Link(string? Name, int? Number);

    private sealed record Stamp(string Target, long Length, DateTime Written);
}
