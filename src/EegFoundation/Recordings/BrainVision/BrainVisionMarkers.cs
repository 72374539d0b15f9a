using System.Globalization;
using EegFoundation.Recordings.Edf;

namespace EegFoundation.Recordings.BrainVision;

/// <summary>
/// A <c>.vmrk</c> file in true time: a "New Segment" marker breaks the recording, and its clock time gives the pause.
/// </summary>
internal sealed class BrainVisionMarkers
{
    public BrainVisionMarkers(string? path, double rateHz, long samples, List<string> warnings)
    {
        var file = path is null ? null : new IniFile(path);
        var lines = file?.Lists("Marker Infos").Select(line => line.Fields).ToList() ?? [];
        warnings.AddRange(file?.CodePageWarnings(lines.SelectMany(fields => fields.Take(2))) ?? []);
        var markers = lines
            .Select(fields => (Fields: fields, Sample: EdfText.Number(fields.ElementAtOrDefault(2) ?? "") - 1))
            .Where(marker => marker.Sample is >= -1 and < 1e15)
            .OrderBy(marker => marker.Sample)
            .ToList();
        if (markers.Count < lines.Count)
        {
            warnings.Add($"{lines.Count - markers.Count} marker(s) have no readable position and are left out.");
        }

        if (path is not null && new FileInfo(path).Length == 0)
        {
            warnings.Add($"The marker file '{Path.GetFileName(path)}' is empty, so there are no annotations.");
        }

        var (fromS, first) = (0.0, 0L);
        foreach (var (fields, position) in markers)
        {
            var sample = (long)position!.Value;
            var timeS = fromS + ((sample - first) / rateHz);
            if (fields[0].Equals("New Segment", StringComparison.OrdinalIgnoreCase) && sample < samples)
            {
                var stamp = fields.ElementAtOrDefault(5) ?? "";
                var (clock, time) = (Parse(stamp, "yyyyMMddHHmmssffffff"), TimeIn(stamp));
                Start ??= sample <= 0 ? clock : null;
                TimeOfDay ??= sample <= 0 ? time : null;
                if (sample > first)
                {
                    Segments.Add(new TimeRange(fromS, timeS));
                    var statedS = (clock - Start)?.TotalSeconds ?? ByTimeOfDay(time, timeS);
                    timeS = statedS > timeS + (1 / rateHz) ? statedS.Value : timeS;
                    (fromS, first) = (timeS, sample);
                }
            }
            Annotations.Add(
                new Annotation(
                    timeS,
                    Math.Max(0, EdfText.Number(fields.ElementAtOrDefault(3) ?? "") ?? 0) / rateHz,
                    $"{fields[0]}/{fields[1]}"));
        }

        Segments.AddRange(samples > 0 ? [new TimeRange(fromS, fromS + ((samples - first) / rateHz))] : []);
        if (markers.Count(marker => marker.Sample >= samples) is > 0 and var late)
        {
            warnings.Add($"{late} marker(s) lie past the end of the data.");
        }
    }

    public DateTime? Start { get; }

    /// <summary>The start's time, which anonymising may keep where it blanks the date.</summary>
    public TimeSpan? TimeOfDay { get; }

    public List<TimeRange> Segments { get; } = [];

    public List<Annotation> Annotations { get; } = [];

    private static DateTime? Parse(string text, string format) =>
        DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var clock) ? clock : null;

    // A stamp of zeros throughout states no time.
    private static TimeSpan? TimeIn(string stamp) =>
        stamp.Length == 20 && stamp.Any(digit => digit != '0') ? Parse(stamp[8..], "HHmmssffffff")?.TimeOfDay : null;

    // Without dates, the day is the one that makes the pause shortest.
    private double? ByTimeOfDay(TimeSpan? time, double storedS) =>
        (time - TimeOfDay)?.TotalSeconds is { } apartS
            ? storedS + Math.IEEERemainder(apartS - storedS, TimeSpan.SecondsPerDay)
            : null;
}
