using EegFoundation.Runtime;
using EegFoundation.Tests.Recordings;

namespace EegFoundation.Tests.Datasets.Discovery;

/// <summary>Writes small files with the content that their names lead a person to expect.</summary>
internal static class Layout
{
    private static readonly string[] ScoringWords = ["Hypnogram", "scoring", "Base", "Spindles"];

    public static void Write(TempFolder folder, params string[] names)
    {
        foreach (var name in names)
        {
            AtomicFile.Write(folder[name], stream => stream.Write(Content(name)));
        }
    }

    private static byte[] Content(string name) =>
        Path.GetExtension(name).ToUpperInvariant() switch
        {
            ".EDF" when ScoringWords.Any(name.Contains) =>
                new EdfBytes(EdfBytes.Notes("+0||$+0~30|N2|")) { RecordS = "0" }.ToArray(),
            ".EDF" or ".BDF" or ".REC" => Signal(name),
            ".XML" => "<PSGAnnotation></PSGAnnotation>"u8.ToArray(),
            ".JSON" => """["W", "N2"]"""u8.ToArray(),
            ".TSV" => "onset\tduration\ttrial_type\n0\t30\tW\n"u8.ToArray(),
            ".NPY" => [0x93, .. "NUMPY"u8, 1, 0],
            ".SET" or ".FIF" or ".PNG" or ".XLSX" => [1, 2, 0, 0, 0, 3],
            _ when name.Contains("README") || name.Contains("notes") => "Recorded in the second room.\n"u8.ToArray(),
            _ => "W\nN2\n"u8.ToArray(),
        };

    // A minute at 100 Hz, which differs from name to name.
    private static byte[] Signal(string name)
    {
        var random = new Random(name.Aggregate(0, (seed, letter) => ((seed * 31) + letter) % 1_000_003));
        short[] Second(int _) => [.. Enumerable.Range(0, 100).Select(_ => (short)random.Next(-50, 50))];
        return new EdfBytes(EdfBytes.Samples("Cz", [.. Enumerable.Range(0, 60).Select(Second)])).ToArray();
    }
}
