using System.Text.RegularExpressions;

namespace EegFoundation.Datasets.Discovery;

/// <summary>Reads the subject from a recording's folders, where its own name does not say whose it is.</summary>
internal sealed partial class SubjectFolders
{
    private readonly string root;
    private readonly HashSet<string> repeatedStems;

    // One folder of night1 to night40 may hold forty people; a night1 in each of several folders is each folder's first.
    private readonly bool repeatsOccasions;

    public SubjectFolders(string root, IEnumerable<string> recordings)
    {
        this.root = root;
        var places = recordings.Select(path => (Stem: RecordingNames.Stem(path), Folder: Path.GetDirectoryName(path))).Distinct();
        repeatedStems = places
            .CountBy(place => place.Stem, StringComparer.OrdinalIgnoreCase)
            .Where(stem => stem.Value > 1)
            .Select(stem => stem.Key)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        repeatsOccasions = repeatedStems.Any(NameParts.IsOccasionOnly);
    }

    /// <summary>Null where the file's name decides.</summary>
    public string? SubjectOf(string path)
    {
        var stem = RecordingNames.Stem(path);
        if (RecordingNames.Subject(path) != stem || NameParts.IsPerson(stem))
        {
            return null;
        }

        var folders = NameParts
            .Folders(root, path)
            .Where(folder => !NameParts.IsRoleOnly(folder) && !NameParts.IsOccasionOnly(folder))
            .ToArray();
        if (folders is not [.., var nearest])
        {
            return null;
        }
        if (nearest == stem && IsNumber(stem))
        {
            return Numbered(folders);
        }

        // "s1" may be a session or a site, so a name that could be somebody else's comes first.
        if (folders.LastOrDefault(NameParts.IsPerson) is { } person && !NamesSomebody(stem, person))
        {
            return person;
        }

        // Where every folder has its rest, the oddball that every folder has is no person either.
        var isOccasion = repeatsOccasions && (NameParts.IsOccasionOnly(stem) || repeatedStems.Contains(stem));
        return NameParts.IsRoleOnly(stem) || isOccasion ? nearest : null;
    }

    private static bool IsNumber(string name) => name.All(char.IsAsciiDigit);

    private static bool NamesSomebody(string stem, string folder)
    {
        var isSpeltOut = folder.Count(char.IsLetter) > 2;
        var startsWithFolder = NameParts.Key(stem).StartsWith(NameParts.Key(folder) + "_", StringComparison.Ordinal);
        var hasNumber = RecordingNames.WithoutVisit(stem).Any(char.IsDigit) && !NameParts.IsOccasionOnly(stem);
        return !isSpeltOut && !startsWithFolder && hasNumber;
    }

    // ISRUC numbers each subgroup's people from 1, and a person's sessions from 1 again.
    private static string Numbered(string[] folders)
    {
        var hasSessions = folders is [.., { Length: <= 3 } outer, _] && IsNumber(outer);
        var subject = hasSessions ? folders[^2] : folders[^1];
        return folders.LastOrDefault(Group().IsMatch) is { } group ? $"{group}-{subject}" : subject;
    }

    [GeneratedRegex("group|cohort|isruc", RecordingNames.AnyCase)]
    private static partial Regex Group();
}
