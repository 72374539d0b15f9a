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
        var lines = path is null ? [] : new IniFile(path).Lists("Marker Infos").Select(line => line.Fields).ToList();
        var markers = lines
            .Select(fields => (Fields: fields, Sample: EdfText.Number(fields.ElementAtOrDefault(2) ?? "") - 1))
            .Where(marker => marker.Sample is >= -1 and < 1e15)
            .OrderBy(marker => marker.Sample)
            .ToList();
        if (markers.Count < lines.Count)
        {
            warnings.Add($"{lines.Count - markers.Count} marker(s) have no readable position and are left out.");
        }

        var (fromS, first) = (0.0, 0L);
        foreach (var (fields, position) in markers)
        {
            var sample = (long)position!.Value;
            var timeS = fromS + ((sample - first) / rateHz);
            if (fields[0] == "New Segment" && sample < samples)
            {
                DateTime? clock = DateTime.TryParseExact(
                    fields.ElementAtOrDefault(5),
                    "yyyyMMddHHmmssffffff",
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.None,
                    out var stamp)
                    ? stamp
                    : null;
                Start ??= sample <= 0 ? clock : null;
                if (sample > first)
                {
                    Segments.Add(new TimeRange(fromS, timeS));
                    timeS = (clock - Start)?.TotalSeconds is { } stated && stated > timeS + (1 / rateHz) ? stated : timeS;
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

    public List<TimeRange> Segments { get; } = [];

    public List<Annotation> Annotations { get; } = [];
}
