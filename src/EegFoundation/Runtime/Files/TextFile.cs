using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace EegFoundation.Runtime;

/// <summary>Text as editors and spreadsheets save it.</summary>
internal static partial class TextFile
{
    public const int MaxBytes = 64 << 20;

    // East Asian keyboards type letters and digits in full width.
    private const int FullWidthShift = 0xFEE0;

    /// <summary>The file's text, with <c>\n</c> at the end of each line.</summary>
    public static string Read(string path, int maxBytes = MaxBytes) => Read(path, out _, maxBytes);

    /// <summary>As the other; <paramref name="guess"/> is a warning if a code page had to be guessed.</summary>
    public static string Read(string path, out string? guess, int maxBytes = MaxBytes)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (file.Length > maxBytes)
        {
            throw new EegFoundationException($"{path}: is too large to be read as text (over {maxBytes >> 20} MB).");
        }
        var bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        guess = CodePageGuess(bytes);
        return Decode(bytes).Replace("\r\n", "\n").Replace('\r', '\n').Replace("\uFEFF", "").TrimEnd('\u001A', '\0');
    }

    /// <summary>
    /// UTF-8, UTF-16 or UTF-32, by the byte-order mark or the place of the zeros; other bytes are Windows-1252.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (!Utf8.IsValid(bytes) && DeclaredEncoding(bytes) is { } declared)
        {
            return declared.GetString(bytes);
        }

        // One stray byte must not garble the rest of a UTF-8 file: lines are then decoded one by one.
        if (!Utf8.IsValid(bytes) && !bytes.Contains((byte)0) && bytes.Contains((byte)'\n'))
        {
            var lines = new List<string>();
            foreach (var line in bytes.Split((byte)'\n'))
            {
                lines.Add(Decode(bytes[line]));
            }

            return string.Join('\n', lines);
        }

        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when bytes is [0xEF, 0xBB, 0xBF, ..] || Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF');
    }

    /// <summary>Lower-case letters and digits alone, without accents, so that spellings of one word compare equal.</summary>
    public static string Fold(string text)
    {
        // A table, since Unicode normalisation needs ICU, which programs may run without.
        const string Accented = "àáâäãåçèéêëìíîïñòóôöõùúûü",
            Plain = "aaaaaaceeeeiiiinooooouuuu";
        return string.Concat(
            text.ToLowerInvariant()
                .Where(char.IsLetterOrDigit)
                .Select(letter => letter is >= '\uFF10' and <= '\uFF5A' ? (char)(letter - FullWidthShift) : letter)
                .Select(letter => Accented.IndexOf(letter) is >= 0 and var at ? Plain[at] : letter));
    }

    /// <summary>A piece of a file, short enough for a message.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? ' ' : letter))}"
            + $"{(text.Length > 60 ? "…" : "")}'";

    /// <summary>
    /// Whether a line is a comment. One that starts with a spreadsheet's error, such as #N/A, is data gone wrong.
    /// </summary>
    public static bool IsComment(string line) => Comment().IsMatch(line);

    private static string? CodePageGuess(ReadOnlySpan<byte> bytes)
    {
        // Zeros inside the text are UTF-16 or UTF-32.
        if (Utf8.IsValid(bytes) || bytes.TrimEnd((byte)0).Contains((byte)0) || DeclaredEncoding(bytes) is not null)
        {
            return null;
        }
        Utf8.ToUtf16(bytes, new char[bytes.Length], out var valid, out _, replaceInvalidSequences: false);
        var line = Math.Max(bytes[..valid].Count((byte)'\n'), bytes[..valid].Count((byte)'\r')) + 1;
        return $"Line {line} is not UTF-8, so the code page is guessed to be Windows-1252; "
            + "if letters come out wrong, save the file as UTF-8.";
    }

    private static Encoding? DeclaredEncoding(ReadOnlySpan<byte> bytes) =>
        XmlDeclaration().Match(Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, 200)])) is { Success: true } match
            ? CodePagesEncodingProvider.Instance.GetEncoding(match.Groups[1].Value.Replace("cp949", "ks_c_5601-1987"))
            : null;

    [GeneratedRegex(@"^\s*#(?!N/A|NV\b|[A-Z/0]+[!?]|#+[,;\t])")]
    private static partial Regex Comment();

    [GeneratedRegex("""^<\?xml[^>]*encoding=["']([\w-]+)""")]
    private static partial Regex XmlDeclaration();
}
