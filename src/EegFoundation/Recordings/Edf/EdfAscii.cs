namespace EegFoundation.Recordings.Edf;

/// <summary>EDF headers hold printable ASCII only, and strict readers refuse anything else.</summary>
internal static class EdfAscii
{
    public const int LabelWidth = 16;

    // A table, since Unicode normalisation needs ICU, which programs may run without.
    private const string Accented = "àáâãäåāăąçćčďđèéêëēėęěğìíîïīıľłñńňòóôõöøōőřśşšťţùúûüūůűýÿźżžµμ²³–−";
    private const string Plain = "aaaaaaaaacccddeeeeeeeegiiiiiillnnnoooooooorsssttuuuuuuuyyzzzuu23--";

    public static string Fold(string text) => string.Concat(text.Select(Fold));

    /// <summary>Each label in ASCII. Labels that differed still differ, and those that were ASCII stay as they are.</summary>
    public static Dictionary<string, string> Labels(IEnumerable<string> labels)
    {
        var written = new Dictionary<string, string>();
        HashSet<string> taken = [EdfSignal.AnnotationLabel];
        foreach (var label in labels.Distinct().OrderBy(label => Fold(label) != label))
        {
            var (folded, number) = (Fold(label), 2);
            var name = folded;
            while (!taken.Add(name) && name != label)
            {
                var suffix = $"~{number++}";
                name = folded[..Math.Min(folded.Length, LabelWidth - suffix.Length)] + suffix;
            }

            written[label] = name;
        }

        return written;
    }

    private static string Fold(char letter) =>
        letter switch
        {
            >= ' ' and <= '~' => $"{letter}",
            >= '\u0300' and <= '\u036F' => "", // an accent that follows its letter
            'ß' => "ss",
            '°' => "deg",
            '\u03A9' or '\u2126' => "Ohm",
            _ when Accented.IndexOf(char.ToLowerInvariant(letter)) is >= 0 and var at =>
                $"{(char.IsUpper(letter) ? char.ToUpperInvariant(Plain[at]) : Plain[at])}",
            _ => "_",
        };
}
