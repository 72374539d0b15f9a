using System.Text;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Evaluation.Sleep;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Tests.Recordings;

/// <summary>Label files as other programs export them.</summary>
public sealed class LabelExportTests : IDisposable
{
    private const string Bids = "sub-1_task-a_events.tsv";

    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("yasa.csv", "Epoch,Stage\n0,WAKE\n1,WAKE\n2,N2\n3,REM")]
    [InlineData("yasa.csv", "Time,Stage\n2020-01-02 23:59:00,WAKE\n2020-01-03 00:00:00,N2\n2020-01-03 00:00:30,REM")]
    [InlineData("twice.csv", ",Unnamed: 0,stage\n0,0,W\n1,1,W\n2,2,N2\n3,3,R")]
    [InlineData("r.csv", "\"\",\"x\"\n\"1\",\"W\"\n\"2\",\"W\"\n\"3\",\"N2\"\n\"4\",\"R\"")]
    [InlineData("confidence.csv", ",Stage,Confidence\n0,W,0.9\n1,W,0.8\n2,N2,0.95\n3,R,0.5")]
    [InlineData("timedelta.csv", "onset,stage\n0 days 00:00:00,W\n0 days 00:01:00,N2\n0 days 00:01:30,R")]
    [InlineData("ends.csv", "stage,end\nW,60\nN2,90\nR,120")]
    [InlineData("ends.csv", "Stage,End Time\nW,00:01:00\nN2,00:01:30\nR,00:02:00")]
    [InlineData("ends.txt", "Wake 60\nN2 90\nREM 120")]
    [InlineData("lengths.csv", "stage,duration\nW,60\nN2,30\nR,30")]
    [InlineData("luna.annot", "W\t.\t.\t0\t...\t.\nN2\t.\t.\t60\t...\t.\nR\t.\t.\t90\t...\t.")]
    [InlineData("luna.annot", "W\t.\t.\te:1\te:2\t.\nN2\t.\t.\te:3\t.\t.\nR\t.\t.\te:4\te:4\t.")]
    [InlineData("luna.annot", "W\t.\t.\t23.59.00\t+60\t.\nN2\t.\t.\t00.00.00\t+30\t.\nR\t.\t.\t00.00.30\t+30\t.")]
    [InlineData("luna.eannot", "wake\nwake\nNREM2\nREM")]
    [InlineData("twin.csv", "Epoch,Start Time,Sleep Stage\n1,11:59:00 PM,WK\n2,11:59:30 PM,WK\n"
        + "3,12:00:00 AM,N2\n4,12:00:30 AM,REM")]
    [InlineData("domino.txt", "Events list: N2,REM,Wake\nRate: 30 s\n\n23:59:00,000; Wake\n00:00:00,000; N2\n00:00:30,000; REM")]
    [InlineData("wide.csv", "onset,duration,label\n0,60,Ｗ\n60,30,Ｎ２\n90,30,REM")]
    [InlineData("spaces.txt", "onset duration label\n0 60 Sleep stage W\n60 30 Sleep stage 2 # sure\n90 30 Sleep stage R")]
    [InlineData("titled.txt", "[Hypnogram]\nW\nW\nN2\nR")]
    [InlineData("markers.csv", "onset,duration,description\n0,1,W\n30,1,W\n60,1,N2\n90,1,R\n95,1,arousal")]
    [InlineData("units.csv", "onset (in minutes),duration [msecs],stage\n0,60000,W\n1,30000,N2\n1.5,30000,R")]
    [InlineData("night.STA", "1\t0\n2\t0\n3\t2\n4\t5")]
    [InlineData("night.ids", "0,60,W\n60,30,N2\n90,30,REM")]
    public void An_export_gives_its_stages_at_their_times(string name, string text)
    {
        var night = Hypnogram.FromAnnotations(Load(name, text));
        Assert.Equal([SleepStage.W, SleepStage.W, SleepStage.N2, SleepStage.REM], night.Stages);
        Assert.Equal(0, night.OnsetS);
    }

    [Theory]
    [InlineData(Bids, "onset\tduration\ttrial_type\nn/a\t1\tleft\n5\tn/a\tright\n7\t1\tn/a", "5 0 right")]
    [InlineData(Bids, "onset\tduration\ttrial_type\tvalue\n5\t1\tn/a\t11", "5 1 11")]
    [InlineData(Bids, "onset\tduration\n5\t1", "")]
    [InlineData(Bids, "onset\tduration\ttrial_type\tchannel\n5\t1\tpop\tC3,C4", "5 1 pop@@C3@@C4")]
    [InlineData("a.csv_bi", "# duration = 120.00 secs\nchannel,start_time,stop_time,label\nTERM,3.5,8.5,seiz", "3.5 5 seiz")]
    [InlineData("a.txt", "onset duration label\n5 1 left hand\n9 1 left foot", "5 1 left hand, 9 1 left foot")]
    [InlineData("a.csv", "onset,duration,event,stage\n7.5,4,arousal,N1\n77,16,apnea,N2", "7.5 4 arousal, 77 16 apnea")]
    [InlineData("a.csv", "onset,event,stage\n7.5,tone,N1\n40,tone,N2\n77.25,tone,N2", "7.5 0 tone, 40 0 tone, 77.25 0 tone")]
    [InlineData("a.csv", "onset,type,stage\n0,manual,W\n30,manual,N1\n90,manual,N2", "0 30 W, 30 60 N1, 90 30 N2")]
    [InlineData("a.csv", "Start,Peak,End,Stage\n7.5,8,8.25,N2\n77,77.5,78.5,N3", "")]
    [InlineData("a.csv", "onset,duration,stage,event\n0,30,N1,arousal\n30,60,N2,none", "0 30 N1, 30 60 N2")]
    [InlineData("a.csv", "onset,duration,stage\n0,7.5,W\n7.5,42,N1", "0 7.5 W, 7.5 42 N1")]
    [InlineData(
        "cap.txt",
        "Sleep Stage\tTime [hh:mm:ss]\tEvent\tDuration[s]\nS2\t23:59:00\tSLEEP-S2\t30\nS2\t23:59:24\tMCAP-A1\t25\n"
            + "S3\t23:59:30\tSLEEP-S3\t30",
        "0 30 SLEEP-S2, 24 25 MCAP-A1, 30 30 SLEEP-S3")]
    public void An_event_table_gives_only_what_it_says(string name, string text, string expected) =>
        Assert.Equal(expected, Show(Load(name, text)));

    [Theory]
    [InlineData("Time;Stage\n23:59;W\n00:00;N2", "hh:mm:ss")]
    [InlineData("timestamp,stage\n1578009540,W\n1578009570,N2", "time zone")]
    [InlineData("time,stage\n0.99930,W\n0.99965,W\n1,N2", "spreadsheet's days")]
    [InlineData("Stage,End Time\nW,23:59:30\nN2,00:00:30", "add a column of onsets")]
    public void Times_that_could_be_read_in_two_ways_are_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<EegFoundationException>(() => Load("a.csv", text)).Message);

    [Fact]
    public void A_label_that_spaces_may_have_cut_is_named()
    {
        Load("a.txt", "onset label site\n5 rest home\n9 left hand home");
        Assert.Contains(warnings, warning => warning.Contains("Line 3") && warning.Contains("read as 'left'"));
    }

    [Fact]
    public void Epoch_numbers_with_a_hole_are_no_seconds() =>
        Assert.Equal("0 30 W, 30 30 W, 60 30 N1, 90 30 N2, 150 30 N3", Show(Load("a.txt", "1 W\n2 W\n3 N1\n4 N2\n6 N3")));

    [Theory]
    [InlineData("epoch,stage\n2,W\n3,N1", "taken to count from 1")]
    [InlineData("onset,label\n100,left\n600,right\n1100,left", "2 of its 3 events start after")]
    [InlineData("Start,End,Stage\n7.5,8.25,N2\n77,78.5,N3", "is no scoring")]
    public void A_doubt_about_the_times_is_said(string text, string doubt)
    {
        Load("a.csv", text);
        Assert.Contains(warnings, warning => warning.Contains(doubt));
    }

    [Fact]
    public void Clock_times_of_a_whole_day_may_lie_more_than_twelve_hours_apart()
    {
        using var day = Recording.FromArrays([new float[86400]], 1, ["Cz"], start: new DateTime(2020, 1, 2, 9, 0, 0));
        var events = Load(day, "a.csv", "time,label\n10:00:00,first\n23:00:00,second\n08:00:00,third");
        Assert.Equal("3600 0 first, 50400 0 second, 82800 0 third", Show(events));
    }

    [Fact]
    public void The_map_names_a_recordings_own_stages_but_not_its_triggers()
    {
        Annotation[] own = [new(0, 30, "W"), new(30, 60, "2"), new(41, 0, "2"), new(90, 30, "Profondo")];
        using var recording = Recording.FromArrays([new float[120]], 1, ["Cz"], annotations: own);
        var options = new LabelFileOptions { Map = new Dictionary<string, string> { ["2"] = "N2", ["Profondo"] = "N3" } };
        var notes = LabelLoader.Load(new RecordingSource("a", "a", recording.Path, []), recording, options, Assert.Fail);
        Assert.Equal("0 30 W, 30 60 N2, 41 0 2, 90 30 N3", Show(notes));
    }

    [Fact]
    public void A_stage_gets_its_number_under_any_spelling()
    {
        var rename = new Dictionary<string, string> { ["Wake"] = "0", ["N3"] = "3", ["R"] = "n/a" };
        var options = new LabelOptions { Numeric = true, Rename = rename };
        string[] texts = ["W", "Sleep stage W", "N3|S4", "Sleep stage 3@@C3", "2.5", "N1"];
        Assert.Equal([0, 0, 3, 3, 2.5, null], texts.Select(options.NumberOf));
        Assert.False(options.IsStray("REM"));
    }

    [Fact]
    public void An_event_in_two_files_counts_once()
    {
        const string Table = "onset\tduration\ttrial_type\n5.004\t0\tT1";
        Assert.Equal("5.004 0 T1", Show(Load(Bids, Table, new(5, 0, "Stimulus/S  1"), new(9, 0, "own"))));
        Assert.Contains(warnings, warning => warning.Contains("1 of which it does not list"));
        Assert.Equal("5.004 0 T1, 9 0 own", Show(Load("a.tsv", Table, new(5, 0, "T1"), new(9, 0, "own"))));
    }

    [Fact]
    public void A_pause_takes_no_time_in_a_bids_table()
    {
        var edf = new EdfBytes(EdfBytes.Samples("Cz", new short[30], new short[30]), EdfBytes.Notes("+0||$", "+100||$"))
        {
            Variant = "EDF+D",
            RecordS = "30",
        };
        using var recording = Recording.Open(edf.Save(folder["paused.edf"]));
        Assert.Equal("0 30 W, 100 30 N1", Show(Load(recording, Bids, "onset\tduration\ttrial_type\n0\t30\tW\n30\t30\tN1")));
    }

    [Fact]
    public void Stages_marked_as_points_last_until_the_next()
    {
        var night = Hypnogram.FromAnnotations([new(0, 0.01, "Comment/W"), new(60, 0.01, "Comment/N2"), new(150, 0, "REM")]);
        Assert.Equal("W W N2 N2 N2 REM", string.Join(' ', night.Stages));
    }

    [Fact]
    public void Records_of_no_duration_keep_their_annotations()
    {
        var edf = new EdfBytes(EdfBytes.Notes("+0||$+5~10|Apnea|$"), EdfBytes.Samples("Crc16", [[7]])) { RecordS = "0" };
        using var recording = Recording.Open(edf.Save(folder["eve.edf"]));
        Assert.Equal("5 10 Apnea", Show(recording.Annotations));
    }

    [Theory]
    [InlineData("Wake Sleep", "W N1 N3|S4 REM", "0 1 1 1")]
    [InlineData("Wake NREM R", "W N2 NREM REM", "0 1 1 2")]
    [InlineData("Awake Light Deep REM", "W N1 N2 N3", "0 1 1 2")]
    [InlineData("S3 S4", "N3 N3|S4", "0 1")]
    public void Classes_keep_the_users_names(string classes, string texts, string places)
    {
        var options = new LabelOptions { Classes = classes.Split(' ') };
        Assert.Equal(places, string.Join(' ', texts.Split(' ').Select(options.ClassOf)));
    }

    [Fact]
    public void Measures_count_short_epochs_between_the_lights()
    {
        const string Table = "onset,duration,stage\n0,80,W\n20,0,Lights Off\n80,100,N2\n180,20,R\n200,100,W\n260,0,Lights On";
        var measures = SleepMeasures.Read(folder.Write("a.csv", Table));
        Assert.Equal([4, 2, 1], new[] { measures.TimeInBedMin, measures.TotalSleepMin, measures.SleepLatencyMin.Value }, Close);
    }

    [Fact]
    public void Three_stages_give_the_measures_that_they_can_tell()
    {
        var measures = SleepMeasures.Read(folder.Write("a.txt", "Wake\nNREM\nNREM\nWake\nNREM\nREM"));
        Assert.Equal((2, 0.5, 2), (measures.TotalSleepMin, measures.WasoMin, measures.RemLatencyMin));
        Assert.Equal([KeyValuePair.Create(SleepStage.REM, 0.25)], measures.StageShares);
        Assert.Null(measures.FragmentationIndex);
        Assert.Matches("NREM share +75.0%", measures.ToString());
    }

    [Theory]
    [InlineData(new[] { 65280, 65281, 65280, 65280, 65282, 65280 }, "1 0 65281, 4 0 65282")]
    [InlineData(new[] { 0, 1, 0, 0, 2, 0 }, "1 0 1, 4 0 2")]
    public void A_return_to_the_resting_code_is_no_trigger(int[] codes, string expected)
    {
        var status = Array.ConvertAll(codes, code => (float)code);
        using var recording = Recording.FromArrays([status], 1, ["Status"]);
        void Read(long first, Span<float> values) => status.AsSpan((int)first, values.Length).CopyTo(values);
        var triggers = StatusTriggers.Find(recording, 0, Read);
        Assert.Equal(expected, Show(triggers));
    }

    [Fact]
    public void A_corpus_of_three_stages_has_them_as_its_classes()
    {
        var random = new Random(1);
        using var recording = Recording.FromArrays([[.. new float[15000].Select(_ => 50 * random.NextSingle())]], 100, ["Cz"]);
        folder.Write("data/a.txt", "Wake\nWake\nNREM\nNREM\nREM");
        EdfWriter.Write(folder["data/a.edf"], recording);
        var store = Store.Prepare(folder["data"], folder["store"], context: Tiny.Context);
        Assert.Equal(["W", "NREM", "REM"], store.Labels.ClassStages());
    }

    [Fact]
    public void A_prediction_in_three_stages_is_measured_from_lights_off()
    {
        string[] stages = ["Wake", "Wake", "NREM", "R"];
        var prediction = new Prediction(
            new LabelOptions { Classes = ["Wake", "NREM", "R"] },
            [.. stages.Select((stage, epoch) => new PredictedWindow(30 * epoch, 30, stage, []))],
            null,
            new PreparedRecording(null, 100, null, () => [new(30, 0, "Lights off")]));
        var measures = prediction.SleepMeasures;
        Assert.Equal((1.5, 0.5, 0.5), (measures.TimeInBedMin, measures.SleepLatencyMin, measures.RemLatencyMin));
    }

    [Fact]
    public void A_guessed_code_page_is_named_with_its_line()
    {
        File.WriteAllText(folder["a.csv"], "onset,label\n1,réveil", Encoding.Latin1);
        var file = LabelFile.Read(folder["a.csv"], new());
        Assert.Equal("1 0 réveil", Show(file.Annotations));
        Assert.Matches("Line 2 .*Windows-1252", Assert.Single(file.Warnings));
        TextFile.Read(folder.Write("b.csv", "réveil"), out var guess);
        Assert.Null(guess);
    }

    private static bool Close(double one, double other) => Math.Abs(one - other) < 1e-9;

    private static string Show(IEnumerable<Annotation> notes) =>
        string.Join(", ", notes.Select(note => Invariant($"{note.OnsetS} {note.DurationS} {note.Text}")));

    private IReadOnlyList<Annotation> Load(string name, string text, params Annotation[] own)
    {
        var start = new DateTime(2020, 1, 2, 23, 59, 0);
        using var recording = Recording.FromArrays([new float[120]], 1, ["Cz"], annotations: own, start: start);
        return Load(recording, name, text);
    }

    private IReadOnlyList<Annotation> Load(Recording recording, string name, string text)
    {
        var source = new RecordingSource("a", "a", recording.Path, [folder.Write(name, text)]);
        return LabelLoader.Load(source, recording, new() { Codes = name.EndsWith('A') ? StageCodes.Rk : null }, warnings.Add);
    }
}
