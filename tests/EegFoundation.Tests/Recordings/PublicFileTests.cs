using System.Text.Json;
using EegFoundation.Experiments;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;

namespace EegFoundation.Tests.Recordings;

/// <summary>Files from other programs' test suites, against the answers stored beside them.</summary>
public sealed class PublicFileTests
{
    private const string Suffix = ".expected.json";
    private static readonly string[] Formats = ["bdf", "bids", "brainvision", "edf", "eeglab", "fif", "gdf", "labels", "wfdb"];

    [Theory]
    [InlineData("signal", 50)]
    [InlineData("hypnogram", 8)]
    [InlineData("events", 3)]
    public void Every_file_gives_its_expected_values(string kind, int least)
    {
        var cases = Formats
            .SelectMany(format =>
                Directory.GetFiles(TestPaths.Shared($"formats/{format}"), "*" + Suffix, SearchOption.AllDirectories))
            .Select(path => (Path: path[..^Suffix.Length], Expected: new Reference(JsonElement.Parse(File.ReadAllText(path)))))
            .Where(item => item.Expected["kind"].Json.GetString() == kind)
            .ToList();
        Assert.InRange(cases.Count, least - 1, int.MaxValue);
        Assert.All(cases, item => (
                kind == "signal" ? AssertSignal
                : kind == "events" ? AssertEvents
                : (Action<string, Reference>)AssertHypnogram)(item.Path, item.Expected));
    }

    [Fact]
    public void BioSemi_triggers_are_events()
    {
        // As MNE's find_events gives them: the onset in samples, and the code.
        using var recording = Recording.Open(TestPaths.Shared("formats/bdf/status_blank_reserved.bdf"));
        Assert.Equal(
            [(242, "4"), (310, "2"), (952, "1")],
            recording.Triggers.Take(3).Select(trigger => ((int)Math.Round(trigger.OnsetS * 500), trigger.Text)));
    }

    private static IEnumerable<Reference> Items(Reference list) => list.Json.EnumerateArray().Select(item => new Reference(item));

    private static void AssertSignal(string path, Reference expected)
    {
        if (!expected["readable"].Json.GetBoolean())
        {
            Assert.StartsWith(path, Tiny.Refusal(() => Recording.Open(path)));
            return;
        }
        using var recording = Recording.Open(path);
        Assert.Equal(expected["channel_count"].Number, recording.Channels.Count);
        Assert.All(Items(expected["channels"]), channel => AssertChannel(channel, recording));
        var gaps = expected["header"].Json.TryGetProperty("gaps", out var stated) ? Items(new Reference(stated)) : [];
        Assert.Equal(gaps.Select(gap => new TimeRange(gap["from_s"].Number, gap["to_s"].Number)), recording.Gaps);
        var isEeglab = path.EndsWith(".set", StringComparison.Ordinal);
        AssertNotes(expected["annotations"], isEeglab ? OnStoredSamples(recording) : recording.Annotations);
    }

    // The answers for EEGLAB give onsets without the time that boundaries removed.
    private static List<Annotation> OnStoredSamples(Recording recording) =>
        [
            .. recording.Annotations.Select(note => note with
            {
                OnsetS = note.OnsetS - recording.Gaps.Where(gap => gap.ToS <= note.OnsetS).Sum(gap => gap.DurationS),
            }),
        ];

    private static void AssertEvents(string path, Reference expected) =>
        AssertNotes(expected["events"], Inspection.Of(path, new(), default).Annotations);

    private static void AssertHypnogram(string path, Reference expected)
    {
        var night = Hypnogram.Read(
            path,
            new LabelFileOptions { Codes = path.EndsWith(".json", StringComparison.Ordinal) ? StageCodes.Aasm : null });
        var names = night.Stages.Select(stage => stage?.ToString() ?? "unscored").ToList();
        Assert.Equal((expected["epoch_s"].Number, expected["epoch_count"].Number), (night.EpochS, names.Count));
        Assert.Equal(Items(expected["first10"]).Select(name => name.Json.GetString()), names.Take(10));
        Assert.All(expected["stage_counts"].Json.EnumerateObject(), stage =>
            Assert.Equal(stage.Value.GetInt32(), names.Count(name => name == stage.Name)));
    }

    private static void AssertNotes(Reference expected, IReadOnlyList<Annotation> actual)
    {
        Assert.Equal(expected["count"].Number, actual.Count);
        Assert.All(Items(expected["first"]), note =>
            Assert.Contains(actual, found =>
                found.Text == note["text"].Json.GetString()
                && Math.Abs(found.OnsetS - note["onset_s"].Number) < 1e-6
                && Math.Abs(
                    found.DurationS - (note["duration_s"].Json.ValueKind == JsonValueKind.Null ? 0 : note["duration_s"].Number)
                ) < 1e-6));
    }

    private static void AssertChannel(Reference expected, Recording recording)
    {
        var index = (int)expected["index"].Number;
        var (summary, values) = (ChannelSummary.Of(recording, index, default), recording.Read(index));
        Assert.Equal((expected["label"].Json.GetString(), expected["unit"].Json.GetString()), (summary.Label, summary.Unit));
        Assert.Equal(expected["rate_hz"].Number, summary.RateHz, 1e-6);
        Assert.Equal(expected["sample_count"].Number, values.Length);
        if (values.Length > 0)
        {
            var tolerance = (1e-6 * values.Max(Math.Abs)) + 1e-12;
            Assert.Equal(expected["first5"].Floats, values.Take(5), (a, b) => Math.Abs(a - b) <= tolerance);
            Assert.Equal(expected["last5"].Floats, values.TakeLast(5), (a, b) => Math.Abs(a - b) <= tolerance);
            Assert.Equal(expected["mean"].Number, summary.Mean.Value, tolerance);
            Assert.Equal(expected["std"].Number, summary.Std.Value, (1e-4 * expected["std"].Number) + 1e-9);
        }
    }
}
