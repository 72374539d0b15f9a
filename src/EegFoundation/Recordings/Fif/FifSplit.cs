using System.Text.RegularExpressions;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings.Fif;

/// <summary>Finds the parts of a recording that was split over several files.</summary>
internal static partial class FifSplit
{
    /// <summary>In order, as full paths.</summary>
    public static List<string> LaterParts(string path)
    {
        var outline = FifOutline.Of(path);
        if (outline.Refusal is not null)
        {
            throw new EegFoundationException(outline.Refusal);
        }
        if (outline.Previous is { } previous)
        {
            throw new EegFoundationException(
                $"{path}: is a later part of a split recording{(previous.Name is null ? "" : $", after {previous.Name}")}; "
                    + "it is read with the first part, and all parts must be in one folder.");
        }

        List<string> parts = [Path.GetFullPath(path)];
        while (outline.Next is { } next)
        {
            // The stated name is stale once the parts have been renamed.
            var usual = UsualName(Path.GetFileName(path), next.Number ?? parts.Count);
            var part =
                SiblingFile.Find(path, next.Name ?? usual)
                ?? SiblingFile.Find(path, usual)
                ?? throw new EegFoundationException($"{path}: the recording goes on in {next.Name ?? usual}, which is missing.");
            if (parts.Contains(part))
            {
                throw new EegFoundationException($"{path}: its parts lead in a circle, back to {Path.GetFileName(part)}.");
            }
            if (Placeholder.Describe(part, RecordingFormats.Head(part)) is { } placeholder)
            {
                throw new EegFoundationException($"{part}: {placeholder}.");
            }

            parts.Add(part);
            outline = FifOutline.Of(part);
        }
        return parts[1..];
    }

    // BIDS counts split-01, split-02; Neuromag counts a.fif, a-1.fif.
    private static string UsualName(string first, int number) =>
        BidsNumber().IsMatch(first)
            ? BidsNumber().Replace(first, one => Invariant($"{number + 1L}").PadLeft(one.Length, '0'))
            : NeuromagEnding().Replace(first, ending => Invariant($"-{number}{ending.Groups["extension"].Value}"));

    [GeneratedRegex("(?<=_split-)0*1(?=[_.])")]
    private static partial Regex BidsNumber();

    [GeneratedRegex(@"(?:-0)?(?<extension>\.fif(?:\.gz)?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NeuromagEnding();
}
