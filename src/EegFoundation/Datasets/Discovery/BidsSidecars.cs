namespace EegFoundation.Datasets.Discovery;

/// <summary><see cref="Bids.Sidecar"/> for many recordings, without listing a large data set's root for each of them.</summary>
internal sealed class BidsSidecars
{
    private readonly Dictionary<(string Folder, string Suffix), bool> holdsAny = [];

    public string? Of(string recording, string suffix)
    {
        if (!Bids.IsRecording(recording))
        {
            return null;
        }
        var own = $"{recording[..recording.LastIndexOf('_')]}_{suffix}.tsv";
        return File.Exists(own) ? own
            : IsInOrAbove(Path.GetDirectoryName(recording), suffix) ? Bids.Sidecar(recording, suffix)
            : null;
    }

    private bool IsInOrAbove(string? folder, string suffix)
    {
        if (folder is null)
        {
            return false;
        }
        if (!holdsAny.TryGetValue((folder, suffix), out var found))
        {
            holdsAny[(folder, suffix)] = found =
                Directory.EnumerateFiles(folder, $"*_{suffix}.tsv", new EnumerationOptions()).Any()
                || (!Bids.IsRoot(folder) && IsInOrAbove(Path.GetDirectoryName(folder), suffix));
        }
        return found;
    }
}
