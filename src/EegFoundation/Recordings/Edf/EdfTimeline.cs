using static System.FormattableString;

namespace EegFoundation.Recordings.Edf;

/// <summary>The records' times and the annotations, in seconds from the first sample.</summary>
internal sealed class EdfTimeline
{
    private readonly SourceFile file;
    private readonly EdfHeader header;
    private readonly List<string> warnings;
    private readonly List<TimeRange> segments = [];

    public EdfTimeline(SourceFile file, EdfHeader header, List<string> warnings)
    {
        (this.file, this.header, this.warnings) = (file, header, warnings);
        var lists = new AnnotationLists();
        var channels = header.Signals.Where(signal => signal.HoldsAnnotations).ToList();
        var onsets = channels.Count > 0 ? Records(channels[0]).Select(bytes => lists.Parse(bytes.Span)).ToList() : [];
        foreach (var bytes in channels.Skip(1).SelectMany(Records))
        {
            lists.Parse(bytes.Span);
        }

        if (lists.DamagedCount > 0)
        {
            warnings.Add($"{lists.DamagedCount} annotation(s) have no readable time and are left out.");
        }

        FirstSampleS = onsets.FirstOrDefault() ?? 0;
        if (channels.Count == header.Signals.Count)
        {
            // Without samples, only a fraction of a second belongs to the start; more is the time of the first event.
            FirstSampleS = FirstSampleS is > 0 and < 1 ? FirstSampleS : 0;
        }
        else if (header.RecordCount > 0)
        {
            FindSegments(onsets);
        }

        Annotations =
        [
            .. lists.Annotations.Select(note => note with { OnsetS = Shifted(note.OnsetS) }).OrderBy(note => note.OnsetS),
        ];
    }

    public double FirstSampleS { get; }

    public IReadOnlyList<TimeRange> Segments => segments;

    public IReadOnlyList<Annotation> Annotations { get; }

    private IEnumerable<ReadOnlyMemory<byte>> Records(EdfSignal signal) =>
        file.Slices(header.DataOffset + (long)signal.ByteOffset, signal.ByteCount, header.RecordBytes, header.RecordCount);

    // Rounding to nanoseconds removes the binary noise of the subtraction.
    private double Shifted(double timeS) => Math.Round(timeS - FirstSampleS, 9);

    private void FindSegments(List<double?> onsets)
    {
        if (header.IsDiscontinuous && onsets.Count == 0)
        {
            warnings.Add("The file is marked EDF+D but gives no times for its records; it is read as continuous.");
        }

        // Writers round onsets, so a step under half a sample or a millisecond is no gap.
        var fastest = header.Signals.Where(signal => !signal.HoldsAnnotations).Max(signal => signal.SamplesPerRecord);
        var toleranceS = Math.Max(0.5 * header.RecordS / fastest, Math.Min(1.001e-3, header.RecordS / 2));
        var (fromS, first, previousS, driftS) = (0.0, 0, -header.RecordS, 0.0);
        for (var record = 0; record < onsets.Count; record++)
        {
            var expectedS = fromS + (record - first) * header.RecordS;
            var onsetS =
                onsets[record] is { } stated ? Shifted(stated)
                : header.IsDiscontinuous ? throw file.Error($"data record {record + 1} of this EDF+D file does not give its time")
                : expectedS;
            if (header.IsDiscontinuous
                && Math.Abs(onsetS - previousS - header.RecordS) > toleranceS
                && Math.Abs(onsetS - expectedS) > toleranceS)
            {
                segments.Add(
                    onsetS > expectedS
                        ? new TimeRange(fromS, expectedS)
                        : throw file.Error($"data record {record + 1} starts at {onsetS} s, before the previous one ends"));
                (fromS, first, expectedS) = (onsetS, record, onsetS);
            }

            (previousS, driftS) = (onsetS, Math.Max(driftS, Math.Abs(onsetS - expectedS)));
        }

        segments.Add(new TimeRange(fromS, fromS + (header.RecordCount - first) * header.RecordS));
        if (driftS > Math.Max(toleranceS, 0.01))
        {
            warnings.Add(
                Invariant($"Continuous records give times up to {driftS:G4} s from where their samples lie; ")
                    + "annotations may be off by as much.");
        }
    }
}
