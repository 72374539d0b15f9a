using System.Globalization;
using CsvHelper;

namespace EegFoundation.Runtime;

internal static class CsvFile
{
    /// <summary>
    /// Writes rows of text and numbers. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    /// </summary>
    public static void Write(string path, IEnumerable<IEnumerable<object?>> rows) => AtomicFile.Write(path, stream =>
    {
        using var csv = CsvWriter.Create(stream, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        foreach (var row in rows)
        {
            foreach (var cell in row)
            {
                csv.WriteField(cell is string words && words.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
                    ? "'" + words
                    : Convert.ToString(cell, CultureInfo.InvariantCulture));
            }

            csv.EndRecord();
        }
    });
}
