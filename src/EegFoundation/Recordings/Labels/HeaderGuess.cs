using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>Tells a table's columns by what they hold, where no heading does. What could be two things is refused.</summary>
internal sealed class HeaderGuess(TextTable table)
{
    // Stage codes and flags are single digits; larger numbers are times.
    private const double LargestCode = 9;
    private const double SlackS = 0.011;

    private int Width { get; } = table.Rows.Max(row => (int?)row.Cells.Length) ?? 0;

    /// <summary>Headings for a table that has none; a column that says nothing of time or stage gets an empty one.</summary>
    public string[] Headings(CodeBook codes)
    {
        var label = LabelColumn(codes);
        var headings = Enumerable.Repeat("", Width).ToArray();
        headings[label] = Width == 2 || !HasEvents(label, codes) ? "stage" : "label";

        // A counter or a date may stand before the times, as in "1,2020-03-02,23:58:00,W".
        var times = TimeColumns(label);
        if (times.Count > 1 && Counts(times[0]))
        {
            times.RemoveAt(0);
        }

        if (times.Count > 1 && Most(times[0], TimeText.IsDate))
        {
            headings[times[0]] = "date";
            times.RemoveAt(0);
        }

        switch (times)
        {
            case [] when headings[label] == "stage":
                break;
            case [var only]:
                headings[only] = LoneTime(only, label, holdsStages: headings[label] == "stage");
                break;
            case [var first, var second]:
                (headings[first], headings[second]) = ("onset", DurationOrEnd(first, second));
                break;
            default:
                throw Unclear();
        }
        return headings;
    }

    /// <summary>
    /// For a header that names the label but no time: the column of clock times or of row numbers, with the heading that it
    /// should have. Null if the rows are simply epochs.
    /// </summary>
    public (int Column, string Heading)? TimeBeside(int label)
    {
        var times = TimeColumns(label);
        var clocks = times.FindAll(column => Most(column, TimeText.IsClock));
        return (times, clocks) switch
        {
            ([], _) => null,
            (_, [var clock]) => (clock, "onset"),

            // Each time that pandas reads and writes a table, it puts a new index before the old.
            _ when times.All(IsRowNumber) => (times[^1], "epoch"),
            _ => throw table.Error(
                table.Header!,
                $"none of the columns {string.Join(", ", table.Header!.Cells)} is known to give the time; "
                    + "call it onset, end or epoch."),
        };
    }

    private List<int> TimeColumns(int label) =>
        [.. Enumerable.Range(0, Width).Where(column => column != label && MayBeTime(column, label))];

    // "1 W" numbers the epochs, "0 W" and "30 N1" give onsets, and "W 30" may give an end.
    private string LoneTime(int column, int label, bool holdsStages)
    {
        if (Counts(column) || (holdsStages && CountsWithHoles(column)))
        {
            return "epoch";
        }

        return column < label || Most(column, TimeText.IsClock) ? "onset" : AfterStage(column);
    }

    private int LabelColumn(CodeBook codes)
    {
        var columns = Enumerable.Range(0, Width).ToList();
        static bool IsWord(string cell) => cell.Any(char.IsLetter) && !TimeText.IsTime(cell);
        int Stages(int column) => table.Rows.Count(row => IsWord(row[column]) && codes.Knows(row[column]));
        var worded = columns.FindAll(column => Stages(column) > 0);
        if (worded.Count == 0)
        {
            worded = columns.FindAll(column => Most(column, IsWord));
        }
        if (worded.Count > 0)
        {
            return worded is [var only] ? only : throw Unclear();
        }

        // Of columns of small numbers, one that only has 0 and 1 is a flag, such as for arousals or artefacts.
        var coded = columns.FindAll(column => !MayBeTime(column, label: Width - 1) || (column == Width - 1 && IsSmall(column)));
        var staged = coded.FindAll(column => Numbers(column).Any(number => number is not (0 or 1)));
        return (staged, coded) switch
        {
            ([var only], _) => only,
            ([], [var first, ..]) => first,
            ([], []) when Width == 2 && !Rises(1) => 1,
            _ => throw Unclear(),
        };
    }

    private bool HasEvents(int label, CodeBook codes) =>
        table.Rows.Any(row => !codes.Knows(row[label]) && !CodeBook.IsNumber(row[label]));

    // A list that starts at 0 gives onsets. One that starts later leaves its first stage no start, so it gives ends.
    private string AfterStage(int column) => !Rises(column) ? throw Unclear() : Numbers(column)[0] == 0 ? "onset" : "end";

    private string DurationOrEnd(int first, int second)
    {
        if (Most(first, TimeText.IsClock))
        {
            return Most(second, TimeText.IsClock) ? ClockEnd(second) : "duration";
        }

        var (onsets, values) = (Numbers(first), Numbers(second));
        var ends = onsets.Zip(values, (onset, duration) => onset + duration).ToArray();
        if (ends.Any(double.IsNaN))
        {
            throw Unclear();
        }

        // The reading under which each row stops where the next one starts is the right one.
        bool Meet(double[] stops) =>
            onsets.Length > 1 && stops.Zip(onsets.Skip(1)).All(pair => Math.Abs(pair.First - pair.Second) < SlackS);
        bool Precede(double[] stops) => stops.Zip(onsets.Skip(1)).All(pair => pair.First < pair.Second + SlackS);
        var canBeEnds = values.Zip(onsets).All(pair => pair.First >= pair.Second);
        var readingsAgree = onsets is [0];
        if (!canBeEnds || Meet(ends) || readingsAgree)
        {
            return "duration";
        }

        var onlyDurationsOverlap = Precede(values) && !Precede(ends);
        return Meet(values) || onlyDurationsOverlap ? "end" : throw Unclear();
    }

    // Lengths written as hh:mm:ss repeat, and do not meet the next row's start.
    private string ClockEnd(int column) =>
        table.Rows.DistinctBy(row => row[column]).Count() == table.Rows.Count
        && table.Rows.Zip(table.Rows.Skip(1)).Any(pair => pair.Second.Cells.Contains(pair.First[column]))
            ? "end"
            : throw Unclear();

    private bool MayBeTime(int column, int label) =>
        Most(column, TimeText.IsTime) && (!IsSmall(column) || (Rises(column) && (column < label || table.Rows.Count > 2)));

    private bool IsSmall(int column) =>
        table.Rows.All(row => !TimeText.IsTime(row[column]) || Math.Abs(Number(row[column])) <= LargestCode);

    private bool Rises(int column) => Steps(column).All(step => step > 0);

    private bool Counts(int column) => table.Rows.Count > 1 && Steps(column).All(step => step == 1);

    private bool CountsWithHoles(int column) =>
        Rises(column) && Numbers(column).All(double.IsInteger) && 2 * Steps(column).Count(step => step == 1) > table.Rows.Count;

    // An index keeps the numbers of rows that were filtered out as holes.
    private bool IsRowNumber(int column) =>
        Numbers(column)[0] is 0 or 1
        && Rises(column)
        && Numbers(column).All(double.IsInteger)
        && Steps(column).DefaultIfEmpty(1).Min() == 1;

    private IEnumerable<double> Steps(int column)
    {
        var numbers = Numbers(column);
        return numbers.Zip(numbers.Skip(1), (one, next) => next - one);
    }

    private double[] Numbers(int column) => [.. table.Rows.Select(row => Number(row[column]))];

    private static double Number(string cell) => Edf.EdfText.Number(cell.Replace('−', '-')) ?? double.NaN;

    private bool Most(int column, Func<string, bool> holds) => 2 * table.Rows.Count(row => holds(row[column])) > table.Rows.Count;

    private EegFoundationException Unclear() =>
        table.Error(
            table.Rows[0],
            "the table has no header that says what its columns are; add one such as onset,duration,stage.");
}
