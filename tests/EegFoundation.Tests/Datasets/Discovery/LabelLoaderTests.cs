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
            [new float[300]], 1, ["Cz"], annotations: [new(1, 0, "own")], start: new DateTime(1989, 4, 24, 23, 59, 30));
        var warnings = new List<string>();
        var loaded = LabelLoader.Load(new("a", "a", recording.Path, [labels.Save(folder["h.edf"])]), recording, warnings.Add);
        Assert.Equal([new(1, 0, "own"), new Annotation(onsetS, 30, "N2")], loaded);
        Assert.Equal(warningCount, warnings.Count);
    }

    [Theory]
    [InlineData("ucddb018", false, new[] { 328, 58, 280, 137, 19 })]
    [InlineData("ucddb022", true, new[] { 266, 68, 213, 131, 44 })]
    public void Real_nights_have_their_stages_over_signal(string subject, bool hasGaps, int[] counts)
    {
        var source = RecordingFinder.Find(TestPaths.Shared("ucddb"), Assert.Fail).Single(found => found.Subject == subject);
        using var recording = Recording.Open(source.Path);
        var hypnogram = Hypnogram.FromAnnotations(LabelLoader.Load(source, recording, Assert.Fail));
        var covered = hypnogram.Stages.Where((_, epoch) => recording.Segments.Any(segment =>
            segment.FromS <= hypnogram.OnsetS + 30 * epoch && hypnogram.OnsetS + 30 * (epoch + 1) <= segment.ToS)).ToList();
        Assert.Equal(hasGaps, recording.Gaps.Count > 0);
        Assert.Equal(counts, Enum.GetValues<SleepStage>().Select(stage => covered.Count(other => other == stage)));
    }
}
