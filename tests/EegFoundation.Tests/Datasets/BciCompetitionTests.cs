using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Tests.Recordings;

namespace EegFoundation.Tests.Datasets;

/// <summary>Simulated sessions in the layouts of BCI Competition IV: two runs of 20 s, with 100 missing values between.</summary>
public sealed class BciCompetitionTests : IDisposable
{
    private const int RunSamples = 5000, SecondRun = RunSamples + 100;
    private static readonly string[] Labels2b = ["EEG:C3", "EEG:Cz", "EEG:C4", "EOG:ch01", "EOG:ch02", "EOG:ch03"];
    private static readonly string[] Labels2a = (
        "EEG-Fz EEG EEG EEG EEG EEG EEG EEG-C3 EEG EEG-Cz EEG EEG-C4 EEG EEG EEG EEG EEG EEG EEG EEG-Pz EEG EEG "
            + "EOG-left EOG-central EOG-right").Split(' ');

    private readonly TempFolder data = new(), stores = new();
    private readonly List<string> warnings = [];

    public void Dispose()
    {
        data.Dispose();
        stores.Dispose();
    }

    [Fact]
    public void Data_set_2a_gives_subjects_sites_and_trials()
    {
        Write("A01T", Labels2a, [769, 770, 771, 772], rejected: 1);
        Write("A01E", Labels2a, [783, 783, 783, 783], rejected: 1);
        Write("A02T", Labels2a, [770, 769, 769, 772]);
        var store = Prepare();

        Assert.Equal(["A01", "A02"], store.Subjects);
        Assert.Equal(
            "Fz FC3 FC1 FCz FC2 FC4 C5 C3 C1 Cz C2 C4 C6 CP3 CP1 CPz CP2 CP4 P1 Pz P2 POz",
            string.Join(' ', store.Recordings[0].ChannelNames));
        Assert.Equal([(3, "left_hand"), (23.4, "feet"), (31.4, "tongue")], Trials(store, "A01T"));
        Assert.Empty(Trials(store, "A01E"));
        Assert.Contains("labels: feet 1, left_hand 3, right_hand 1, tongue 2", store.Summarize());
        Assert.Contains(warnings, text => text.Contains("A01T.gdf: 1 trial(s) are marked as rejected"));
        Assert.Contains(warnings, text => text.Contains("A01E.gdf: 4 trial(s) have an unknown cue"));
    }

    [Fact]
    public void Data_set_2b_has_two_classes_which_the_user_may_name()
    {
        Write("B0101T", Labels2b, [769, 770, 770, 769], rejected: 2);
        Write("B0104E", Labels2b, [783, 783, 783, 783]);
        var store = Prepare();
        Assert.Equal(["B01"], store.Subjects);
        Assert.Equal(["C3", "Cz", "C4"], store.Recordings[0].ChannelNames);
        Assert.Equal(["left_hand", "right_hand"], store.Labels.Classes);
        Assert.Equal(["left_hand", "right_hand"], Store.Open(store.Folder, new() { Kind = LabelKind.Events }).Labels.Classes);

        var rename = new Dictionary<string, string> { ["769"] = "L", ["rejected_right_hand"] = "R" };
        var renamed = Store.Open(store.Folder, new() { Kind = LabelKind.Events, WindowS = 2, Rename = rename });
        Assert.Equal([(3, "L"), (23.4, "R"), (31.4, "L")], Trials(renamed, "B0101T"));
    }

    [Fact]
    public void Sites_are_not_guessed_for_another_order_of_channels()
    {
        Write("A01T", [Labels2a[1], Labels2a[0], .. Labels2a[2..]], [769, 770, 771, 772]);
        Assert.DoesNotContain("FC1", Prepare().Recordings[0].ChannelNames);
    }

    [Fact]
    public void The_filler_stays_in_the_samples_but_no_window_or_scale_uses_it()
    {
        Write("B0101T", Labels2b, [769, 770, 770, 769]);
        using var file = Recording.Open(data["B0101T.gdf"]);
        Assert.Equal([new TimeRange(20, 20.4)], file.Excluded);
        Assert.Equal(-1638.4f, file.Read(0)[RunSamples]);

        // Uniform noise between -20 and 20 µV has a standard deviation of 11.5 µV, and the filler would make it 160.
        var stored = Prepare().Recordings[0];
        Assert.Equal([(0, RunSamples), (SecondRun, RunSamples)], stored.Entry.Usable.Select(span => (span.First, span.Count)));
        Assert.All(stored.Entry.Channels, channel => Assert.InRange(channel.Spread, 10, 22));
        Assert.Null(WindowGrid.At(stored, 18, 4));
        Assert.NotNull(WindowGrid.At(stored, 16, 4));
    }

    private static IEnumerable<(double, string)> Trials(Store store, string id) =>
        Labelling.Scored(store.Recordings.Single(recording => recording.Id == id), store.Labels)
            .Select(trial => (Math.Round(trial.Window.OnsetS, 3), store.Labels.Classes[trial.Label]));

    private Store Prepare() =>
        Store.Prepare(
            data.Path,
            stores["store"],
            preprocessing: new()
            {
                RateHz = 250,
                HighPassHz = null,
                LowPassHz = null,
                NotchesHz = [],
                Scaling = Scaling.ZScore,
                RejectAboveUv = null,
            },
            context: Tiny.Context with { Warn = warnings.Add });

    private void Write(string name, string[] labels, int[] cues, int? rejected = null)
    {
        var random = new Random(Directory.GetFiles(data.Path).Length);
        short Sample(int index) => index is >= RunSamples and < SecondRun ? short.MinValue : (short)random.Next(-400, 401);
        var digital = Array.ConvertAll(labels, _ => Enumerable.Range(0, SecondRun + RunSamples).Select(Sample).ToArray());

        List<(int, int, int)> events = [(1, 32766, 0), (SecondRun + 1, 32766, 0)];
        foreach (var (trial, cue) in cues.Index())
        {
            var start = (trial / 2 * SecondRun) + (trial % 2 * 2000) + 251;
            events.AddRange(trial == rejected ? [(start, 1023, 1875)] : []);
            events.AddRange((start, 768, 1875), (start + 500, cue, 313));
        }

        var gdf = GdfBytes.Night(labels, digital[0].Length, 250, 0.05) with { Version = "1.99", Events = [.. events] };
        gdf.Write(data[$"{name}.gdf"], GdfBytes.Multiplexed(digital));
    }
}
