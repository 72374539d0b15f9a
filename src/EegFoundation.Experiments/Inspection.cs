using System.Text.Json.Nodes;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Experiments;

/// <summary>A channel at its native rate and in its file's unit. Mean and deviation are null without a finite sample.</summary>
internal sealed record ChannelSummary(string Label, double RateHz, string Unit, long SampleCount, double? Mean, double? Std);

/// <summary>What a signal or label file holds.</summary>
internal sealed record Inspection(
    IReadOnlyList<ChannelSummary> Channels,
    IReadOnlyList<Annotation> Annotations,
    IReadOnlyList<TimeRange> Gaps,
    IReadOnlyList<string> Warnings)
{
    private const int MostTexts = 12;

    private Hypnogram? Night { get; } = Hypnogram.FromAnnotations(Annotations);

    public static Inspection Of(string path, CancellationToken cancellation)
    {
        using var recording = Recording.Open(path);
        var channels = Enumerable
            .Range(0, recording.Channels.Count)
            .Select(channel => Summarize(recording, channel, cancellation));
        return new Inspection([.. channels], recording.Annotations, recording.Gaps, recording.Warnings);
    }

    public string ToJson()
    {
        var json = Json.ToNode(this).AsObject();
        if (Night is not null)
        {
            json["epoch_s"] = Night.EpochS;
            json["epoch_count"] = Night.Stages.Count;
            json["stage_counts"] = new JsonObject(
                StageCounts(Night).Select(stage => KeyValuePair.Create(stage.Name, (JsonNode?)stage.Count)));
        }

        return json.ToJsonString(Json.Settings);
    }

    public string ToText()
    {
        var lines = Channels
            .Select(channel =>
                Invariant(
                    $"{channel.Label,-18} {channel.RateHz,9:0.###} {channel.Unit,-8} {channel.SampleCount,11} {channel.Mean,11:G4} {channel.Std,11:G4}"
                ))
            .ToList();
        if (lines.Count > 0)
        {
            lines.Insert(0, $"{"channel",-18} {"rate (Hz)",9} {"unit",-8} {"samples",11} {"mean",11} {"std",11}");
            var seconds = Channels[0].RateHz > 0 ? Channels[0].SampleCount / Channels[0].RateHz : 0;
            lines.Add(
                Invariant($"{seconds:0.###} s of signal, {Gaps.Count} gaps of {Gaps.Sum(gap => gap.DurationS):0.###} s in all"));
        }

        var texts = Annotations.CountBy(annotation => annotation.Text).OrderByDescending(text => text.Value).ToList();
        lines.Add($"{Annotations.Count} annotations");
        lines.AddRange(texts.Take(MostTexts).Select(text => $"{text.Value,7}  {text.Key}"));
        lines.AddRange(texts.Count > MostTexts ? [$"{"",7}  and {texts.Count - MostTexts} other texts"] : []);
        if (Night is not null)
        {
            lines.Add(
                Invariant($"{Night.Stages.Count} epochs of {Night.EpochS} s: ")
                    + string.Join(", ", StageCounts(Night).Select(stage => $"{stage.Name} {stage.Count}")));
        }

        // A file's text must not steer the terminal.
        return string.Join(
            '\n',
            lines.Select(line => string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter))));
    }

    private static IEnumerable<(string Name, int Count)> StageCounts(Hypnogram night) =>
        Enum.GetValues<SleepStage>()
            .Select(stage => (SleepStage?)stage)
            .Append(null)
            .Select(stage => (stage?.ToString() ?? SleepStages.Unscored, night.Stages.Count(epoch => epoch == stage)));

    private static ChannelSummary Summarize(Recording recording, int index, CancellationToken cancellation)
    {
        var channel = recording.Channels[index];
        var block = new float[Math.Min(channel.SampleCount, 1 << 18)];
        double origin = 0,
            sum = 0,
            squares = 0;
        long count = 0;
        for (long first = 0; first < channel.SampleCount; first += block.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            var samples = block.AsSpan(0, (int)Math.Min(block.Length, channel.SampleCount - first));
            recording.Read(index, first, samples);
            foreach (var sample in samples)
            {
                if (float.IsFinite(sample))
                {
                    // Sums are taken about the first sample, so that a large offset costs no precision.
                    origin = count++ == 0 ? sample : origin;
                    sum += sample - origin;
                    squares += (sample - origin) * (sample - origin);
                }
            }
        }

        var (mean, std) = (origin + (sum / count), Math.Sqrt(Math.Max(0, (squares - (sum * sum / count)) / count)));
        return new ChannelSummary(
            channel.Label,
            channel.RateHz,
            channel.Unit,
            channel.SampleCount,
            count > 0 ? mean : null,
            count > 0 ? std : null);
    }
}
