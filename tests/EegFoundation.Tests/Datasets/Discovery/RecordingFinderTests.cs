using EegFoundation.Datasets.Discovery;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using EegFoundation.Tests.Recordings;

namespace EegFoundation.Tests.Datasets.Discovery;

public sealed class RecordingFinderTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Nights_are_paired_and_grouped_by_subject()
    {
        var sources = Find(
            "SC4001E0-PSG.edf",
            "SC4001EC-Hypnogram.edf",
            "SC4002E0-PSG.edf",
            "SC4002EH-Hypnogram.edf",
            "S001R04.EDF",
            "st/ST7011J0-PSG.edf",
            "labels/ST7011JP-Hypnogram.edf",
            "._x.edf",
            "store/store.json",
            "store/y.edf");
        Assert.Equal(
            ["S001R04 S001 ", "SC4001E0 SC400 SC4001EC", "SC4002E0 SC400 SC4002EH", "ST7011J0 ST701 ST7011JP"],
            sources.Select(source =>
                $"{source.Id} {source.Subject} {string.Concat(source.LabelPaths.Select(RecordingNames.Stem))}"));
        Assert.Empty(warnings);
        Assert.Equal(sources[1].LabelPaths, Assert.Single(RecordingFinder.Find(sources[1].Path, warnings.Add)).LabelPaths);
    }

    [Fact]
    public void Another_subjects_hypnogram_is_never_taken()
    {
        Assert.Empty(Assert.Single(Find("night018-PSG.edf", "night019-Hypnogram.edf")).LabelPaths);
        Assert.Contains("night019-Hypnogram.edf", Assert.Single(warnings));
    }

    [Fact]
    public void Equal_names_get_distinct_ids_and_their_own_folders_labels()
    {
        var sources = Find("a/n-PSG.edf", "a/n-Hypnogram.edf", "b/n-PSG.edf");
        Assert.Equal([("a_n", 1), ("b_n", 0)], sources.Select(source => (source.Id, source.LabelPaths.Count)));
        Assert.Contains("one subject", Assert.Single(warnings));
    }

    [Fact]
    public void A_linked_folder_is_searched_once()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "making links needs a privilege");
        Directory.CreateSymbolicLink(folder["loop"], folder.Path);
        Assert.Single(Find("a.edf"));
    }

    [Theory]
    [InlineData("no recordings", "notes.txt")]
    [InlineData("data.arrays.rate_hz", "night.npy")]
    [InlineData("ambiguous", "a/n-PSG.edf", "b/n-PSG.edf", "n-Hypnogram.edf")]
    public void Unusable_folders_are_refused(string cause, params string[] files) =>
        Assert.Contains(cause, Assert.Throws<EegFoundationException>(() => Find(files)).Message);

    [Theory]
    [InlineData("shhs-200001", "edfs/shhs2/shhs2-200001.edf", "annotations-events-nsrr/shhs2/shhs2-200001-nsrr.xml")]
    [InlineData("mros-aa0001", "mros-visit1-aa0001.edf", "mros-visit1-aa0001-profusion.xml")]
    [InlineData("mesa-sleep-0001", "mesa-sleep-0001.edf", "mesa-sleep-0001.edf.XML")]
    [InlineData("SN001", "SN001.edf", "SN001_sleepscoring.edf")]
    [InlineData("ucddb002", "ucddb002.rec", "ucddb002_stage.txt")]
    [InlineData("n", "n.bdf", "n_scorer1.json", "n_scorer2.json")]
    [InlineData("n", "n.edf", "first/n.json", "second/n.json")]
    [InlineData("sub-01", "sub-01/ses-2/eeg/sub-01_ses-2_task-a_eeg.edf", "sub-01/sub-01_task-a_events.tsv")]
    public void Layouts_give_their_subject_and_labels(string subject, string recording, params string[] labels)
    {
        var source = Assert.Single(Find([recording, .. labels, "sub-01/sub-01_task-b_events.json", "README.txt"]));
        Assert.Equal(subject, source.Subject);
        Assert.Equal(labels.Select(name => folder[name]), source.LabelPaths);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Files_are_recognised_by_content()
    {
        new EdfBytes(EdfBytes.Samples("Cz", [1, 2])).Save(folder["night.data"]);
        new EdfBytes(EdfBytes.Notes("+0||$+0~30|N2|")) { RecordS = "0" }.Save(folder["night.edf"]);
        var source = Assert.Single(Find());
        Assert.Equal((folder["night.data"], folder["night.edf"]), (source.Path, source.LabelPaths.Single()));
    }

    [Fact]
    public void A_missing_folder_is_named() =>
        Assert.StartsWith(
            folder["absent"],
            Assert.Throws<EegFoundationException>(() => RecordingFinder.Find(folder["absent"], warnings.Add)).Message);

    [Fact]
    public void The_motor_imagery_runs_have_16_subjects_and_64_EEG_channels()
    {
        var sources = RecordingFinder.Find(TestPaths.Shared("eegmmidb"), warnings.Add);
        Assert.Equal((48, 16), (sources.Count, sources.DistinctBy(source => source.Subject).Count()));
        using var recording = Recording.Open(sources[0].Path);
        Assert.Equal(64, ChannelSelector.Select(recording, [], Assert.Fail).Count);
    }

    private IReadOnlyList<RecordingSource> Find(params string[] files)
    {
        foreach (var file in files)
        {
            AtomicFile.WriteText(folder[file], "");
        }

        return RecordingFinder.Find(folder.Path, warnings.Add);
    }
}
