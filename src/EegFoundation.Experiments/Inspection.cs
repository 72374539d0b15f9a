using System.Text.Json.Nodes;
using EegFoundation.Datasets;
using EegFoundation.Evaluation.Sleep;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Experiments;

/// <summary>What a signal or label file holds.</summary>
internal sealed record Inspection(
    IReadOnlyList<ChannelSummary> Channels,
    IReadOnlyList<Annotation> Annotations,
    IReadOnlyList<Annotation> Triggers,
    IReadOnlyList<TimeRange> Gaps,
    IReadOnlyList<string> Warnings)
{
    private const int MostTexts = 12;

    private StageGrid? Night { get; init; }

    private IReadOnlyDictionary<string, string> CodeNames { get; init; } = new Dictionary<string, string>();

    private SleepMeasures? Measures => Night is null ? null : new SleepMeasures(Night);

    public static Inspection Of(string path, DataOptions options, CancellationToken cancellation)
    {
        var isSignal =
            RecordingFormats.Of(path) != RecordingFormats.Format.Unknown || RecordingFormats.HeaderBeside(path) is not null;
        if (!isSignal)
        {
            var labels = LabelFile.Read(path, options.LabelFiles);
            var warnings = labels.Warnings.ToList();
            ScoringChecks.Run(labels, null, warning => warnings.Add(warning[(path.Length + 2)..]));
            return new Inspection([], labels.AsWritten ?? labels.Annotations, [], [], warnings) { Night = labels.Grid() };
        }

        using var recording = RecordingIntake.Open(path, options);
        var channels = Enumerable
            .Range(0, recording.Channels.Count)
            .Select(channel => ChannelSummary.Of(recording, channel, cancellation))
            .ToList();
        var doubts = recording.Channels.Zip(channels, UnitDoubt).OfType<string>();
        return new Inspection(
            channels,
            recording.Annotations,
            recording.Triggers,
            recording.Gaps,
            [.. recording.Remarks, .. doubts])
        {
            Night = LabelFile.Of(recording, options.LabelFiles).Grid(),
            CodeNames = recording.CodeNames,
        };
    }

    public string ToJson()
    {
        var json = Json.ToNode(this).AsObject();
        if (CodeNames.Count > 0)
        {
            json["code_names"] = new JsonObject(CodeNames.Select(code => KeyValuePair.Create(code.Key, (JsonNode?)code.Value)));
        }
        if (Measures is { } measures)
        {
            json["sleep_measures"] = new JsonObject(
                typeof(SleepMeasures)
                    .GetProperties()
                    .Select(measure =>
                        KeyValuePair.Create(Options.Key(measure.Name), (JsonNode?)Json.ToNode(measure.GetValue(measures)))));
        }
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
                Invariant($"{channel.Label,-18} {channel.RateHz,9:0.###} {channel.Unit,-8} ")
                + Invariant($"{channel.SampleCount,11} {channel.Mean,11:G4} {channel.Std,11:G4}"))
            .ToList();
        if (lines.Count > 0)
        {
            lines.Insert(0, $"{"channel",-18} {"rate (Hz)",9} {"unit",-8} {"samples",11} {"mean",11} {"std",11}");
            var seconds = Channels[0].RateHz > 0 ? Channels[0].SampleCount / Channels[0].RateHz : 0;
            lines.Add(
                Invariant($"{seconds:0.###} s of signal, {Gaps.Count} gaps of {Gaps.Sum(gap => gap.DurationS):0.###} s in all"));
        }

        var texts = Annotations
            .Concat(Triggers)
            .CountBy(note => CodeNames.TryGetValue(note.Text, out var name) ? $"{note.Text} ({name})" : note.Text)
            .OrderByDescending(text => text.Value)
            .ToList();
        lines.Add($"{Annotations.Count} annotations{(Triggers.Count > 0 ? $", {Triggers.Count} triggers" : "")}");
        lines.AddRange(texts.Take(MostTexts).Select(text => $"{text.Value,7}  {text.Key}"));
        lines.AddRange(texts.Count > MostTexts ? [$"{"",7}  and {texts.Count - MostTexts} other texts"] : []);
        if (Night is not null)
        {
            lines.Add(
                Invariant($"{Night.Stages.Count} epochs of {Night.EpochS} s: ")
                    + string.Join(", ", StageCounts(Night).Select(stage => $"{stage.Name} {stage.Count}")));
        }

        lines.AddRange(Measures?.ToString().Split('\n') ?? []);

        // A file's text must not steer the terminal.
        return string.Join(
            '\n',
            lines.Select(line => string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter))));
    }

    // Unfiltered EEG may drift by millivolts, so the limits are wide.
    private static string? UnitDoubt(Channel channel, ChannelSummary summary) =>
        !ChannelName.IsEeg(channel.Label) ? null
        : channel.Microvolts is null
            ? $"The unit '{channel.Unit}' of '{channel.Label}' is no voltage; data.unit sets the true one."
        : summary.Std * channel.Microvolts is > 0 and < 0.1 or > 20_000
            ? $"The amplitude of '{channel.Label}' is implausible for its unit; data.unit sets the true one."
        : null;

    private static IEnumerable<(string Name, int Count)> StageCounts(StageGrid night) =>
        (night.IsCoarse ? CoarseStages.InOrder(night.Stages) : SleepStages.Names)
            .Append(null)
            .Select(stage => (stage ?? SleepStages.Unscored, night.Stages.Count(epoch => epoch == stage)));
}
