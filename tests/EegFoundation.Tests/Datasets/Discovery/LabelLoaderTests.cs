using EegFoundation.Datasets.Discovery;
using EegFoundation.Recordings;
using EegFoundation.Tests.Recordings;

namespace EegFoundation.Tests.Datasets.Discovery;

public sealed class LabelLoaderTests
{
    [Theory]
    [InlineData("", "25.04.8900.00.30", 90, 0)]
    [InlineData("", "01.01.8500.00.00", 30, 0)]
    [InlineData("Startdate X X X X", "01.01.0100.00.30", 90, 0)]
    [InlineData("", "25.04.8923.59.30", 86430, 1)]
    public void Labels_move_to_the_recordings_time_axis(string recordingField, string start, double onsetS, int warningCount)
    {
        using var folder = new TempFolder();
        var labels = new EdfBytes(EdfBytes.Notes("+0||$+30~30|N2|"))
        {
            RecordS = "0",
            RecordingField = recordingField,
            Start = start,
        };
        using var recording = Recording.FromArrays(
            [new float[300]],
            1,
            ["Cz"],
            annotations: [new(1, 0, "own")],
            start: new DateTime(1989, 4, 24, 23, 59, 30));
        var warnings = new List<string>();
        var loaded = LabelLoader.Load(
            new("a", "a", recording.Path, [labels.Save(folder["h.edf"])]),
            recording,
            new(),
            warnings.Add);
        Assert.Equal([new(1, 0, "own"), new Annotation(onsetS, 30, "N2")], loaded);
        Assert.Equal(warningCount, warnings.Count(warning => warning.Contains("belong together")));
        Assert.Contains(warnings, warning => warning.Contains("aligned by time"));
    }

    [Theory]
    [InlineData("ucddb018", false, new[] { 328, 58, 280, 137, 19 })]
    [InlineData("ucddb022", true, new[] { 266, 68, 213, 131, 44 })]
    public void Real_nights_have_their_stages_over_signal(string subject, bool hasGaps, int[] counts)
    {
        var source = RecordingFinder.Find(TestPaths.Shared("ucddb"), Assert.Fail).Single(found => found.Subject == subject);
        using var recording = Recording.Open(source.Path);
        var hypnogram = Hypnogram.FromAnnotations(LabelLoader.Load(source, recording, new(), _ => { }));
        var covered = hypnogram
            .Stages.Where(
                (_, epoch) =>
                    recording.Segments.Any(segment =>
                        segment.FromS <= hypnogram.OnsetS + 30 * epoch && hypnogram.OnsetS + 30 * (epoch + 1) <= segment.ToS))
            .ToList();
        Assert.Equal(hasGaps, recording.Gaps.Count > 0);
        Assert.Equal(counts, Enum.GetValues<SleepStage>().Select(stage => covered.Count(other => other == stage)));
    }

    [Fact]
    public void Clock_times_pass_midnight_and_count_from_the_recordings_start() =>
        Assert.Equal(
            [new(30, 30, "W"), new Annotation(60, 30, "N1")],
            Load(out _, "Start;Stage\n11:59:30 PM;Wake\n12:00:00 AM;N1\n"));

    [Fact]
    public void Scorers_are_merged_by_majority_and_a_tie_goes_to_the_first()
    {
        var merged = Hypnogram.FromAnnotations(Load(out var warnings, "W\nN1\n?\nN3\n?", "N2\nN2\nREM\nN2\n?", "N2\nN3\n?\nN3"));
        Assert.Equal([SleepStage.N2, SleepStage.N1, SleepStage.REM, SleepStage.N3, null], merged.Stages);
        Assert.Contains(warnings, warning => warning.Contains("disagree on 3 of 5"));
    }

    private static IReadOnlyList<Annotation> Load(out List<string> warnings, params string[] texts)
    {
        using var folder = new TempFolder();
        using var recording = Recording.FromArrays([new float[150]], 1, ["Cz"], start: new DateTime(2020, 1, 2, 23, 59, 0));
        var source = new RecordingSource(
            "a",
            "a",
            recording.Path,
            [.. texts.Select((text, index) => folder.Write($"{index}.txt", text))]);
        return LabelLoader.Load(source, recording, new(), (warnings = []).Add);
    }
}
