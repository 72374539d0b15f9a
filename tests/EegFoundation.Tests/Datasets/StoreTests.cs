using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Datasets;

public sealed class StoreTests : IDisposable
{
    private static readonly DateTime Start = new(2020, 1, 1, 22, 0, 0);
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Labels_are_aligned_by_time_across_gaps_and_unscored_epochs_stay_for_pretraining()
    {
        WriteNight(
            "a",
            [new(0, 90), new(150, 240)],
            [SleepStage.W, null, SleepStage.N1, SleepStage.N2, SleepStage.N2, SleepStage.N3, SleepStage.REM]);
        var recording = Prepare().Recordings.Single();

        var windows = Labelling
            .Scored(recording, new LabelOptions())
            .Select(window => (window.Window.OnsetS, window.Window.First, window.Label));

        Assert.Equal([(0, 0, 0), (60, 6000, 1), (150, 9000, 3), (180, 12000, 4)], windows);
        Assert.Equal(18000, recording.Entry.Usable.Sum(span => span.Count));
    }

    [Fact]
    public void Drawn_windows_never_cross_a_gap_or_a_flat_stretch()
    {
        WriteNight("a", [new(0, 95), new(150, 181), new(200, 220), new(300, 400)], [], flat: 3000..4000);
        var store = Prepare();
        var samples = UnlabelledSamples.TryCreate(store, store.Subjects, WindowRequest.Sequence(15, 2), null);

        var starts = Enumerable.Range(0, 2000).Select(number => samples.Draw(new RandomSource(0), number).Firsts[0]).ToList();

        (long From, long To)[] allowed = [(0, 0), (4000, 6500), (9500, 9600), (14600, 21600)];
        Assert.All(starts, start => Assert.Contains(allowed, range => start >= range.From && start <= range.To));
        Assert.All(allowed, range => Assert.Contains(starts, start => start >= range.From && start <= range.To));
        Assert.Contains("1 rejected", store.Summarize());
    }

    [Fact]
    public void Wake_is_trimmed_to_the_minutes_asked_for()
    {
        WriteNight(
            "a",
            [new(0, 360)],
            [.. "WWWWW2W2WWWW".Select(letter => (SleepStage?)(letter == 'W' ? SleepStage.W : SleepStage.N2))]);
        var recording = Prepare(new DataOptions { TrimWakeMinutes = 1 }).Recordings.Single();

        Assert.Equal(
            [90, 120, 150, 180, 210, 240, 270],
            Labelling.Scored(recording, new LabelOptions()).Select(window => window.Window.OnsetS));
        Assert.Equal(new SampleSpan(90, 9000, 21000), recording.Entry.Usable.Single());
    }

    [Fact]
    public void A_second_run_prepares_only_what_changed()
    {
        WriteNight("a", [new(0, 60)], []);
        WriteNight("b", [new(0, 90)], []);
        Dictionary<string, DateTime> Files() =>
            Directory.GetFiles(folder["store/recordings"], "*.npy").ToDictionary(path => path, File.GetLastWriteTimeUtc);
        Prepare();
        var first = Files();

        WriteNight("b", [new(0, 120)], []);
        var store = Prepare();

        Assert.Equal(2, Files().Count);
        Assert.Single(Files().Intersect(first));
        Assert.Equal([6000, 12000], store.Recordings.Select(recording => recording.Entry.SampleCount));
        Assert.Equal(3000, Prepare(preprocessing: new PreprocessingOptions { RateHz = 50 }).Recordings[0].Entry.SampleCount);
    }

    [Fact]
    public void A_bad_file_is_left_out_unless_the_run_is_strict()
    {
        WriteNight("a", [new(0, 60)], []);
        File.WriteAllText(folder["data/b.edf"], "not a recording");

        Assert.Contains("b.edf", Prepare().LeftOut.Single());
        Assert.Contains("b.edf", Tiny.Refusal(() => Prepare(new DataOptions { Strict = true })));
    }

    [Fact]
    public void A_store_given_as_data_must_have_the_same_settings()
    {
        Assert.Equal(4, Store.Prepare(Tiny.Store.Folder, folder["unused"]).Subjects.Count);
        Assert.Contains(
            "preprocessing.rate_hz: 100 before, 128 now",
            Tiny.Refusal(() =>
                Store.Prepare(Tiny.Store.Folder, folder["unused"], preprocessing: new PreprocessingOptions { RateHz = 128 })));
    }

    [Fact]
    public void A_newer_format_is_refused()
    {
        File.WriteAllText(folder["store.json"], """{"format_version": 99}""");
        Assert.Contains("format_version 99", Tiny.Refusal(() => Store.Open(folder.Path)));
    }

    [Theory]
    [InlineData("ucddb018", new[] { 328, 58, 280, 137, 19 })]
    [InlineData("ucddb022", new[] { 266, 68, 213, 131, 44 })]
    public void Real_nights_give_their_published_epochs(string subject, int[] counts)
    {
        var store = Store.Prepare(TestPaths.Shared($"ucddb/{subject}-PSG.edf"), folder["store"], context: Tiny.Context);
        var windows = Labelling.Scored(store.Recordings.Single(), store.Labels).ToList();
        Assert.Equal(counts, Enumerable.Range(0, 5).Select(stage => windows.Count(window => window.Label == stage)));
    }

    private Store Prepare(DataOptions options = null, PreprocessingOptions preprocessing = null) =>
        Store.Prepare(folder["data"], folder["store"], options, preprocessing, Tiny.Context);

    private void WriteNight(string name, TimeRange[] segments, SleepStage?[] stages, Range flat = default)
    {
        var random = new RandomSource(name[0]);
        var signal = Enumerable
            .Range(0, (int)segments.Sum(segment => segment.DurationS) * 100)
            .Select(_ => (float)(20 * random.Normal()))
            .ToArray();
        signal.AsSpan(flat).Clear();
        using var recording = Recording.FromArrays([signal], 100, ["EEG C3-M2"], start: Start, segments: segments);
        EdfWriter.Write(folder[$"data/{name}-PSG.edf"], recording);
        if (stages.Length > 0)
        {
            EdfWriter.WriteAnnotations(folder[$"data/{name}-Hypnogram.edf"], new Hypnogram(stages).ToAnnotations(), Start);
        }
    }
}
