using EegFoundation.Preprocessing;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>A recording cut into windows that follow one another in time. None crosses a gap.</summary>
/// <param name="Usable">The windows that hold good signal throughout.</param>
/// <param name="Rejected">The count of those that hold signal, some of it flat or out of range.</param>
internal sealed record WindowGrid(IReadOnlyList<Window> Usable, int Rejected)
{
    /// <summary>Windows start at <paramref name="onsetS"/> plus or minus whole multiples of their length.</summary>
    public static WindowGrid Tile(PreparedRecording recording, double windowS, double onsetS) =>
        Tile(recording, windowS, _ => onsetS);

    /// <summary>The same, with an onset for each segment.</summary>
    public static WindowGrid Tile(PreparedRecording recording, double windowS, Func<SampleSpan, double> onsetIn)
    {
        var segments = recording.Entry.Segments.Where(segment => segment.Count > 0).ToArray();
        var starts = Array.ConvertAll(segments, segment => segment.First);
        var onsets = segments.Select(onsetIn).ToArray();
        IEnumerable<Window> Inside(SampleSpan span)
        {
            var onsetS = onsets[starts.LastAtMost(span.First)];
            var first = (long)Math.Floor((span.OnsetS - onsetS) / windowS);
            var last = (long)Math.Ceiling((span.OnsetS + (span.Count / recording.RateHz) - onsetS) / windowS);
            for (var index = first; index <= last; index++)
            {
                if (Place(recording, span, onsetS + (index * windowS), windowS) is { } window)
                {
                    yield return window;
                }
            }
        }

        var usable = recording.Entry.Usable.SelectMany(Inside).ToList();
        return new WindowGrid(usable, segments.SelectMany(Inside).Count() - usable.Count);
    }

    /// <summary>The window that starts at <paramref name="onsetS"/>, if it holds good signal throughout.</summary>
    public static Window? At(PreparedRecording recording, double onsetS, double windowS) =>
        recording
            .Entry.Usable.Select(span => Place(recording, span, onsetS, windowS))
            .FirstOrDefault(window => window is not null);

    private static Window? Place(PreparedRecording recording, SampleSpan span, double onsetS, double windowS)
    {
        var offset = (long)Math.Floor(((onsetS - span.OnsetS) * recording.RateHz) + 0.5);
        return offset >= 0 && offset + recording.Samples(windowS) <= span.Count
            ? new Window(recording, span.First + offset, onsetS)
            : null;
    }
}
