using System.Globalization;
using EegFoundation.Runtime;

namespace EegFoundation.Training;

/// <summary>
/// A run's <c>metrics.csv</c>: one row a step, with empty cells for what was not measured at that step. TensorBoard gets the same
/// values.
/// </summary>
internal sealed class MetricsLog : IDisposable
{
    public const string FileName = "metrics.csv";

    // On Windows a reader must allow the writer that has the file open, and either must allow it to be replaced.
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
    private readonly IReadOnlyList<string> columns;
    private readonly StreamWriter writer;
    private readonly TensorBoardLog board;

    /// <summary>Opens the log, without the rows past <paramref name="stepsDone"/>, which the run is about to repeat.</summary>
    public MetricsLog(string folder, IReadOnlyList<string> columns, int stepsDone)
    {
        this.columns = columns;
        var path = Path.Combine(folder, FileName);
        var kept = (File.Exists(path) ? Read(folder) : [])
            .Where(row => row["step"] <= stepsDone)
            .Select(row => Line((int)row["step"], row));
        AtomicFile.WriteText(path, string.Concat(kept.Prepend(string.Join(',', ["step", .. columns]) + "\n")));
        writer = new StreamWriter(new FileStream(path, FileMode.Append, FileAccess.Write, Shared)) { AutoFlush = true };
        board = new TensorBoardLog(Path.Combine(folder, "tensorboard"));
    }

    /// <summary>The whole rows of a run's log, by column.</summary>
    public static List<Dictionary<string, double>> Read(string folder)
    {
        using var file = new FileStream(Path.Combine(folder, FileName), FileMode.Open, FileAccess.Read, Shared);
        using var reader = new StreamReader(file);
        var lines = reader
            .ReadToEnd()
            .Split('\n')
            .SkipLast(1)
            .Select(line => line.TrimEnd('\r').Split(','))
            .ToList();
        return
        [
            .. lines
                .Skip(1)
                .Select(cells =>
                    lines[0]
                        .Zip(cells)
                        .Where(cell => double.TryParse(cell.Second, CultureInfo.InvariantCulture, out _))
                        .ToDictionary(cell => cell.First, cell => double.Parse(cell.Second, CultureInfo.InvariantCulture)))
                .Where(row => row.ContainsKey("step")),
        ];
    }

    public void Write(int step, IReadOnlyDictionary<string, double> values)
    {
        writer.Write(Line(step, values));
        board.Write(step, values);
    }

    public void Dispose()
    {
        writer.Dispose();
        board.Dispose();
    }

    private string Line(int step, IReadOnlyDictionary<string, double> values) =>
        string.Join(
            ',',
            [
                step.ToString(CultureInfo.InvariantCulture),
                .. columns.Select(name =>
                    values.TryGetValue(name, out var value) ? value.ToString("G7", CultureInfo.InvariantCulture) : ""),
            ]
        ) + "\n";
}
