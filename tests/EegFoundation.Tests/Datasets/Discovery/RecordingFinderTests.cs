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
    [InlineData("2 left out, data in a format that cannot be read: a.cnt, b.xdf", "a.cnt", "b.xdf")]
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
    [InlineData("1", "1/1.rec", "1/1_1.txt", "1/1_2.txt")]
    [InlineData("01-03-0001", "01-03-0001 PSG.edf", "01-03-0001 Base.edf", "01-03-0001 Spindles_E1.edf")]
    [InlineData("wsc-10001", "wsc-visit1-10001-nsrr.edf", "wsc-visit1-10001-nsrr.stg.txt")]
    [InlineData("subject1", "subject1.edf", "HypnogramAASM_subject1.txt")]
    [InlineData("n", "n.edf", "n.anything")]
    [InlineData("n_raw", "n_raw.edf", "n Sleep profile.txt")]
    [InlineData("p7", "p7.edf", "p7hypnogram.txt")]
    [InlineData("n", "a/n.edf", "a/scoring/hypnogram.txt")]
    [InlineData("p7", "edf/p7.edf", "labels/p7/hypnogram.txt")]
    [InlineData("sub-01", "sub-01_task-a_eeg.edf", "sub-01_task-a_events.tsv", "sub-01_task-a_hypnogram.tsv")]
    [InlineData("sub-01", "sub-01/ses-2/eeg/sub-01_ses-2_task-a_eeg.edf", "sub-01/sub-01_task-a_events.tsv")]
    public void Layouts_give_their_subject_and_labels(string subject, string recording, params string[] labels)
    {
        var source = Assert.Single(Find([recording, .. labels, "sub-01/sub-01_task-b_events.json", "README.txt"]));
        Assert.Equal(subject, source.Subject);
        Assert.Equal(labels.Select(name => folder[name]), source.LabelPaths);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("p1_night2_hypnogram.txt", "p1.edf")]
    [InlineData("p1_nap.txt", "p1.edf")]
    [InlineData("p1_2.txt", "p1.edf")]
    [InlineData("p10.txt", "p1.edf")]
    [InlineData("p1_1.txt", "p1.edf", "p1_2.edf")]
    [InlineData("hypnogram.txt", "a.edf", "b.edf")]
    [InlineData("p2/hypnogram.txt", "p1/psg.edf")]
    [InlineData("p2/psg.txt", "p1/psg.edf")]
    [InlineData("p2/night1.txt", "p1/night1.edf")]
    [InlineData("b/n.txt", "a/n.edf", "b/n.cnt")]
    [InlineData("n_auto.txt", "n.edf", "n_hypnogram.txt")]
    [InlineData("n_auto.txt", "n.edf", "n_manual.txt")]
    [InlineData("sub-01_task-a_acq-other_events.tsv", "sub-01_task-a_eeg.edf")]
    public void A_scoring_that_may_be_another_recordings_is_named_and_not_used(string scoring, params string[] others)
    {
        Assert.DoesNotContain(folder[scoring], Find([scoring, .. others]).SelectMany(source => source.LabelPaths));
        Assert.Contains(warnings, warning => warning.Contains($"{folder[scoring]}: no recording pairs"));
    }

    [Fact]
    public void Notes_with_a_recordings_extension_are_no_recording()
    {
        folder.Write("bckg_007_a_.rec", "0,1.2,2.2,6\n");
        Assert.Equal("007", Assert.Single(Find("bckg_007_a_.edf")).Subject);
    }

    [Theory]
    [InlineData("n_JD.txt")]
    [InlineData("n_hypno_30s.txt")]
    public void The_only_scoring_with_an_unknown_ending_is_used_and_that_is_said(string scoring)
    {
        Assert.Equal([folder[scoring]], Assert.Single(Find("n.edf", scoring)).LabelPaths);
        Assert.Contains("is taken for the labels", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("17_204", "17_991", "18_305")]
    [InlineData("P01_rest", "P01_task", "P02_rest")]
    [InlineData("H S1 EC", "H S1 EO", "H S2 EC")]
    [InlineData("anna_post", "anna_pre", "ben_pre")]
    public void Names_that_may_be_one_persons_visits_are_pointed_out(string first, string second, string other)
    {
        Find($"{first}.edf", $"{other}.edf");
        Assert.Empty(warnings);
        Find($"{second}.edf");
        Assert.Contains($"{first} and {second} count as different subjects", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("manifest.csv", "path,subject,label\na.edf,p1,ill\n")]
    [InlineData("labels.tsv", "# Our study\n\"File\"\t\"Participant ID\"\na.edf\tp1\n")]
    public void A_manifest_in_the_folder_is_pointed_out(string name, string text)
    {
        folder.Write(name, text);
        Assert.Equal("a", Assert.Single(Find("a.edf")).Subject);
        Assert.Contains($"{name}: is a manifest", Assert.Single(warnings));
    }

    [Fact]
    public void Names_that_are_dates_are_pointed_out()
    {
        Find("anna/2021-03-04.edf", "anna/20210305_2231.edf", "20219999.edf");
        Assert.Contains("2 recordings are named by a date alone", Assert.Single(warnings));
    }

    [Fact]
    public void A_backup_is_no_second_scorer() =>
        Assert.Equal([folder["n.txt"]], Assert.Single(Find("n.edf", "n.txt", "n.txt~", "n.bak")).LabelPaths);

    [Fact]
    public void A_table_that_only_shares_the_stem_is_no_label_file()
    {
        folder.Write("actigraphy/n.csv", "id,line,linetime,activity,light\n1,1,13:00:00,0,1.5\n1,2,13:00:30,7,1.5\n");
        Assert.Equal([folder["n-nsrr.xml"]], Assert.Single(Find("n.edf", "n-nsrr.xml")).LabelPaths);
    }

    [Theory]
    [InlineData("chb01 chb01 chb02", "chb01/chb01_01.edf", "chb21/chb21_01.edf", "z/chb02_16+.edf")]
    [InlineData("anna ben", "anna/psg.edf", "ben/edf/psg.edf")]
    [InlineData("anna anna ben", "anna/night1.edf", "anna/night2.edf", "ben/night1.edf")]
    [InlineData("p1 p1 p2", "p1/rest.edf", "p1/task.edf", "p2/rest.edf")]
    [InlineData("001 001 002 002", "001/oddball.edf", "001/rest.edf", "002/oddball.edf", "002/rest.edf")]
    [InlineData("anna ben anna ben", "rest/anna.edf", "rest/ben.edf", "task/anna.edf", "task/ben.edf")]
    [InlineData("anna anna", "2019/anna.edf", "2020/anna.edf")]
    [InlineData("n01 n01", "s1/n01.edf", "s2/n01.edf")]
    [InlineData("night7 night8", "lab/night7.edf", "lab/night8.edf")]
    [InlineData("group2-1 group2-1 group3-2", "group2/1/1/1.rec", "group2/1/2/2.rec", "group3/2/2.rec")]
    [InlineData("group1-1 group1-2 group3-1", "group1/1/1.rec", "group1/2/2.rec", "group3/1/1.rec")]
    [InlineData("aaaaaaab aaaaaaab", "s001/aaaaaaab_s001_t000.edf", "s002/aaaaaaab_s002_t001.edf")]
    [InlineData("bestair-400001 bestair-400001", "bestair-baseline-400001.edf", "bestair-followup-400001.edf")]
    [InlineData("ucddb002 ucddb002", "ucddb002.rec", "ucddb002_lifecard.edf")]
    public void Subjects_are_those_of_the_data_set(string subjects, params string[] files) =>
        Assert.Equal(subjects, string.Join(' ', Find(files).Select(source => source.Subject)));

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
            Layout.Write(folder, file);
        }

        return RecordingFinder.Find(folder.Path, warnings.Add);
    }
}
