using System.Text.RegularExpressions;

namespace EegFoundation.Datasets.Storage;

/// <summary>
/// Passes on the first few warnings of each kind, and at the end a count of the rest, so that thousands of files bury nothing.
/// </summary>
internal sealed partial class RepeatedWarnings(Action<string> warn, string whereListed) : IDisposable
{
    private const int Shown = 3;
    private readonly Dictionary<string, (int Count, string Last)> kinds = [];

    public void Warn(string message)
    {
        var kind = Particulars().Replace(message.Split(": ", 2)[^1], "");
        kinds[kind] = (kinds.GetValueOrDefault(kind).Count + 1, message);
        if (kinds[kind].Count <= Shown)
        {
            warn(message);
        }
    }

    public void Dispose()
    {
        foreach (var (count, last) in kinds.Values.Where(kind => kind.Count > Shown))
        {
            warn(count == Shown + 1 ? last : $"{last} (And {count - Shown - 1} more like it; {whereListed}.)");
        }
    }

    [GeneratedRegex(@"\S*[/\\]\S+|[-0-9.]+")]
    private static partial Regex Particulars();
}
