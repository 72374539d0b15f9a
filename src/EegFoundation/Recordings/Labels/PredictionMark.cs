using System.Text;
using EegFoundation.Recordings.Edf;

namespace EegFoundation.Recordings.Labels;

/// <summary>
/// Tells the files that a prediction wrote from scorings, so that neither is taken for, or replaced by, the other.
/// </summary>
internal static class PredictionMark
{
    /// <summary>Stands for the equipment in an EDF+ header.</summary>
    public const string Equipment = "EegFoundation_model-labelled";

    /// <summary>Heads the third column of a table of predicted numbers.</summary>
    public const string ValueColumn = "predicted_value";

    private const string TableStart = "onset_s,duration_s,label,";

    public static bool IsOn(string path) => RecordingFormats.Guarded(path, () =>
        {
            using var file = new SourceFile(path);
            var start = Encoding.UTF8.GetString(file.Read(0, (int)Math.Min(file.Length, 1 << 16)));
            return start.StartsWith(TableStart, StringComparison.Ordinal)
                ? start.Split('\n').Skip(1).Any(HasProbabilities)
                : start.StartsWith($"onset_s,duration_s,{ValueColumn}", StringComparison.Ordinal)
                    || (start.StartsWith('0') && start[..Math.Min(start.Length, EdfHeader.PartBytes)].Contains(Equipment));
        });

    private static bool HasProbabilities(string row) =>
        row.Split(',').Skip(3).Select(EdfText.Number).OfType<double>().ToList() is { Count: > 1 } shares
        && Math.Abs(shares.Sum() - 1) < 1e-4;
}
