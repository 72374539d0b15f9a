using System.Globalization;
using EegFoundation.Recordings.Eeglab.Mat;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Eeglab;

/// <summary>
/// A set's events in true time. A boundary breaks the recording, and its duration is the number of samples cut out there.
/// Latencies count only the samples that are left, so each gap moves the events after it.
/// </summary>
internal sealed class EeglabEvents
{
    // What EEGLAB writes for a boundary where event types are numbers.
    private const double NumericBoundary = -99;
    private const double MostSamples = 1e15, MostGapsS = 1e7;

    public EeglabEvents(MatFile set, MatValue field, double rateHz, long samples, List<string> warnings)
    {
        var events = Read(field, warnings);
        var breaks = events
            .Where(item => item.IsBoundary && item.NextSample > 0 && item.NextSample < samples)
            .GroupBy(item => item.NextSample)
            .Select(same => (Sample: same.Key, Removed: same.Sum(item => item.Duration)))
            .OrderBy(cut => cut.Sample)
            .ToList();
        if (breaks.Sum(cut => cut.Removed) / rateHz > MostGapsS)
        {
            throw set.Error($"its boundaries' durations add up to more than {MostGapsS} s");
        }

        // Each segment's first stored sample, and the samples removed before it.
        List<long> firsts = [0];
        List<double> removed = [0];
        foreach (var cut in breaks.Append((Sample: samples, Removed: 0)))
        {
            Segments.Add(new TimeRange((firsts[^1] + removed[^1]) / rateHz, (cut.Sample + removed[^1]) / rateHz));
            firsts.Add(cut.Sample);
            removed.Add(removed[^1] + cut.Removed);
        }

        Annotation InTrueTime(Event item)
        {
            // A boundary begins before its own gap. Any other event goes with its nearest sample.
            var sample = item.IsBoundary ? item.NextSample - 1 : (long)Math.Ceiling(item.Position - 0.5);
            var segment = Math.Clamp(firsts.LastAtMost(sample), 0, breaks.Count);
            var position = segment > 0 ? Math.Max(item.Position, firsts[segment]) : item.Position;
            return new Annotation((position + removed[segment]) / rateHz, item.Duration / rateHz, item.Text);
        }
        Annotations = [.. events.Select(InTrueTime).OrderBy(note => note.OnsetS)];
        Cuts = CutsIn(events, rateHz);
        var late = events.Count(item => item.Position > samples);
        if (late > 0)
        {
            warnings.Add($"{late} event(s) lie past the end of the data.");
        }
    }

    public List<TimeRange> Segments { get; } = [];

    public List<Annotation> Annotations { get; }

    /// <summary>Null if nothing was cut out.</summary>
    public Cuts? Cuts { get; }

    /// <summary>A type or label, which may be a number; null for what is neither.</summary>
    public static string? TextOf(MatValue value) =>
        value switch
        {
            MatText text => text.Text,
            MatNumber number => number.Value.ToString(CultureInfo.InvariantCulture),
            MatEmpty => "",
            _ => null,
        };

    private static Cuts? CutsIn(List<Event> events, double rateHz)
    {
        // Importers give a mere break the length of one sample.
        var cuts = events.FindAll(item => item is { IsBoundary: true, Duration: > 1 });
        var leading = cuts.Where(cut => cut.NextSample <= 0).Sum(cut => cut.Duration);
        return cuts.Count > 0 ? new Cuts(leading / rateHz, cuts.Sum(cut => cut.Duration) / rateHz) : null;
    }

    private static List<Event> Read(MatValue field, List<string> warnings)
    {
        if (field is not MatStruct table)
        {
            warnings.AddRange(field is MatEmpty ? [] : ["The events are no struct array, and are left out."]);
            return [];
        }

        var events = new List<Event>();
        for (var index = 0; index < table.Count; index++)
        {
            var (type, start) = (table["type", index], table["latency", index]);
            if (start is MatNumber { Value: > -MostSamples and < MostSamples } latency && TextOf(type) is { } text)
            {
                var duration = table["duration", index] is MatNumber { Value: > 0 and < MostSamples } stated ? stated.Value : 0;
                var isBoundary = type is MatNumber { Value: NumericBoundary }
                    || text.Equals("boundary", StringComparison.OrdinalIgnoreCase);
                events.Add(
                    MneJoins.IsMark(text)
                        ? new Event(Math.Round(latency.Value - 1), 0, text, IsBoundary: true)
                        : new Event(latency.Value - 1, duration, text, isBoundary));
            }
        }

        if (events.Count < table.Count)
        {
            warnings.Add($"{table.Count - events.Count} event(s) have no readable latency or type, and are left out.");
        }
        return events;
    }

    /// <summary>Position and duration are in stored samples, counted from 0, and may be fractions.</summary>
    private sealed record Event(double Position, double Duration, string Text, bool IsBoundary)
    {
        // A boundary lies halfway between two samples, or, as importers write it, on the first one after the break.
        public long NextSample => (long)Math.Ceiling(Position - 1e-6);
    }
}
