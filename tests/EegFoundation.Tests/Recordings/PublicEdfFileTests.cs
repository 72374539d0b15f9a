using System.Text.Json;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Recordings;

public sealed class PublicEdfFileTests
{
    private const string Suffix = ".expected.json";

    [Fact]
    public void Files_from_other_writers_give_the_expected_values() =>
        Assert.All(Directory.GetFiles(TestPaths.Shared("formats/edf"), "*" + Suffix), path =>
        {
            var expected = new Reference(JsonElement.Parse(File.ReadAllText(path)));
            using var recording = Recording.Open(path[..^Suffix.Length]);
            Assert.Equal(expected["channel_count"].Number, recording.Channels.Count);
            Assert.All(Items(expected["channels"]), channel => AssertChannel(channel, recording));
            Assert.Equal(
                Items(expected["header"]["gaps"]).Select(gap => new TimeRange(gap["from_s"].Number, gap["to_s"].Number)),
                recording.Gaps);
            Assert.Equal(expected["annotations"]["count"].Number, recording.Annotations.Count);
            Assert.All(Items(expected["annotations"]["first"]), note => Assert.Contains(
                (note["onset_s"].Number, note["text"].Json.GetString()),
                recording.Annotations.Select(actual => (actual.OnsetS, actual.Text))));
        });

    [Theory]
    [InlineData("SC4001EC-Hypnogram.edf", new[] { 1997, 58, 250, 220, 125 }, 2880)]
    [InlineData("hmc_SN001_sleepscoring.edf", new[] { 151, 109, 430, 23, 141 }, 854)]
    public void Public_hypnograms_give_their_stage_counts(string name, int[] counts, int epochs)
    {
        using var file = Recording.Open(TestPaths.Shared($"formats/labels/{name}"));
        var stages = Hypnogram.FromAnnotations(file.Annotations).Stages;
        Assert.Equal(epochs, stages.Count);
        Assert.Equal(counts, Enum.GetValues<SleepStage>().Select(stage => stages.Count(other => other == stage)));
    }

    private static IEnumerable<Reference> Items(Reference list) => list.Json.EnumerateArray().Select(item => new Reference(item));

    private static void AssertChannel(Reference expected, Recording recording)
    {
        var index = (int)expected["index"].Number;
        var (channel, values) = (recording.Channels[index], recording.Read(index));
        Assert.Equal((expected["label"].Json.GetString(), expected["unit"].Json.GetString()), (channel.Label, channel.Unit));
        Assert.Equal(expected["rate_hz"].Number, channel.RateHz, 1e-6);
        Assert.Equal(expected["sample_count"].Number, values.Length);
        if (values.Length > 0)
        {
            var tolerance = 1e-6 * values.Max(Math.Abs) + 1e-12;
            Assert.Equal(expected["first5"].Floats, values.Take(5), (a, b) => Math.Abs(a - b) <= tolerance);
            Assert.Equal(expected["last5"].Floats, values.TakeLast(5), (a, b) => Math.Abs(a - b) <= tolerance);
            Assert.Equal(expected["mean"].Number, values.Average(value => (double)value), tolerance);
        }
    }
}
