using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>Decides by a file's content whether it is a label file.</summary>
internal static class LabelContent
{
    private const int SampledBytes = 4096;

    /// <summary>
    /// Whether the file holds labels. A scoring with a fault does, so that the fault is reported with its recording.
    /// <paramref name="refusal"/> is the reader's reason for any other file, if it gave one.
    /// </summary>
    public static bool Holds(string path, LabelFileOptions options, out string? refusal)
    {
        refusal = null;
        try
        {
            return RecordingFormats.Of(path) == RecordingFormats.Format.Edf
                || BeginsLikeScoring(path)
                || LabelFile.TryRead(path, options) is not null;
        }
        catch (EegFoundationException error)
        {
            refusal = error.Message;
            return false;
        }
    }

    // Also spares reading thousands of long scorings twice.
    private static bool BeginsLikeScoring(string path)
    {
        var text = TextFile.Decode(RecordingFormats.Head(path, SampledBytes)).TrimStart();
        if (text.StartsWith('<'))
        {
            return text.Contains("<PSGAnnotation", StringComparison.Ordinal)
                || text.Contains("<CMPStudyConfig", StringComparison.Ordinal);
        }

        var rows = text.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !TextFile.IsComment(line))
            .Select(line => line.Split([',', ';', '\t', ' ', '"', '[', ']'], StringSplitOptions.RemoveEmptyEntries))
            .Where(cells => cells.Length > 0)
            .ToList();
        return 2 * rows.Count(GivesStage) > rows.Count;
    }

    // A stage's name among few cells, or its code: alone, after an epoch's number or time, or in a list of codes.
    private static bool GivesStage(string[] cells)
    {
        static bool IsCode(string cell) => cell is [>= '0' and <= '9'] or "-1";
        static bool IsName(string cell) => !IsCode(cell) && SleepStages.Parse(cell) is not null;
        return (cells.Length <= 4 && cells.Any(IsName))
            || cells.All(IsCode)
            || (cells is [[>= '0' and <= '9', ..], var second] && IsCode(second));
    }
}
