using System.Text;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;

namespace EegFoundation.Tests.Recordings;

public sealed class LabelFileTests : IDisposable
{
    public const string Nsrr =
        "<PSGAnnotation><EpochLength>30</EpochLength><ScoredEvents>"
        + "<ScoredEvent><EventType/><EventConcept>Recording Start Time</EventConcept><Start>0</Start><Duration>120</Duration></ScoredEvent>"
        + "<ScoredEvent><EventType>Stages|Stages</EventType><EventConcept>Wake|0</EventConcept><Start>0</Start><Duration>60.0</Duration></ScoredEvent>"
        + "<ScoredEvent><EventType>Stages|Stages</EventType><EventConcept>Stage 4 sleep|4</EventConcept><Start>60</Start><Duration>30</Duration></ScoredEvent>"
        + "<ScoredEvent><EventType>Stages|Stages</EventType><EventConcept>REM sleep|5</EventConcept><Start>90</Start><Duration>30</Duration></ScoredEvent>"
        + "</ScoredEvents></PSGAnnotation>";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Wake\r\nW\r\nS4\r\nR\r\n\r\n", null)]
    [InlineData("Night of subject 7\n\nstage\nW\nW\nN3\nREM", null)]
    [InlineData("0\n0\n3\n4", StageCodes.Aasm)]
    [InlineData("0.0e+00\n0.0\n4.000\n5", StageCodes.Rk)]
    [InlineData("[0, 0, 5, 1]", StageCodes.Ucddb)]
    [InlineData("# 7 = wake, 8 = N3, 9 = REM\n7\n7\n8\n9", StageCodes.Rk)]
    [InlineData("""{"epoch_s": 30, "stages": ["W", "W", "N3", "REM"]}""", null)]
    [InlineData(
        """[{"onset": 0, "duration": 60, "stage": "W"}, {"onset": 60, "duration": 30, "stage": "N3"}, {"onset": 90, "duration": 30, "stage": "R"}]""",
        null
    )]
    [InlineData("sep=;\nScoring\n\nOnset (min);Duration [s];Stage\n0;60,0;W\n;;\n1;30;N3\n1,5;30;REM\n", null)]
    [InlineData("onset\tduration\ttrial_type\n90\t30\tREM\n5\tn/a\tarousal\n0\t60\tWake\n60\t30\tN3", null)]
    [InlineData("Epoch,Stage\n1,0\n2,0\n3,3\n4,5", StageCodes.Rk)]
    [InlineData("0 W\n60 N3\n90 REM", null)]
    [InlineData("0,60,W\n60,90,N3\n90,120,REM", null)]
    [InlineData(
        "start,end,event\n01/02/2020 23:59:00,02/02/2020 00:00:00,W\n02/02/2020 00:00:00,02/02/2020 00:00:30,N3\n02/02/2020 00:00:30,02/02/2020 00:01:00,REM",
        null
    )]
    [InlineData(Nsrr, null)]
    public void Every_form_gives_the_same_night_in_every_encoding(string text, StageCodes? codes) =>
        Assert.All(new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode }, encoding =>
        {
            File.WriteAllText(folder["labels"], text, encoding);
            var night = Hypnogram.Read(folder["labels"], new() { Codes = codes });
            Assert.Equal([SleepStage.W, SleepStage.W, SleepStage.N3, SleepStage.REM], night.Stages);
            Assert.Equal((0, 30), (night.OnsetS, night.EpochS));
        });

    [Theory]
    [InlineData("0\n2\n4", "line 1", "data.label_files.codes")]
    [InlineData("[0, 2, 4]", "item 1", "data.label_files.codes")]
    [InlineData("onset,duration,stage\n0,30,4", "line 2", "data.label_files.codes")]
    [InlineData("W\nN1\nDeep\nN2", "line 3", "data.label_files.map")]
    [InlineData("Deep\nW\nN1\nN2", "line 1", "data.label_files.map")]
    [InlineData("W\nW\n#REF!\nN1\nN2", "line 3", "#REF!")]
    [InlineData("#VALUE!\nW\nN1\nN2", "line 1", "#VALUE!")]
    [InlineData("onset,duration,stage\n0,30,W\n#DIV/0!,30,N1", "line 3", "#DIV/0!")]
    [InlineData("W\nW\n\nN1\nN2", "line 3", "empty")]
    [InlineData("onset;duration;stage\n990;30;W\n1,020;30;W", "line 3", "thousands")]
    [InlineData("onset;duration;stage\n990;30;W\n1.020;30;W", "line 3", "thousands")]
    [InlineData("onset,duration,stage\n0,5,30,W", "line 2", "4 values")]
    [InlineData("onset,duration,stage\n0,30,\"W\n30,30,N1\n60,30,N2", "line 2", "quotation mark")]
    [InlineData("onset,duration,what\n0,30,W", "line 1", "data.label_files.column")]
    [InlineData(
        "<!DOCTYPE x [<!ENTITY e SYSTEM 'other.txt'>]><CMPStudyConfig><SleepStages><SleepStage>&e;</SleepStage></SleepStages></CMPStudyConfig>",
        "labels",
        "undeclared entity"
    )]
    public void What_is_ambiguous_is_refused_with_its_place_and_the_remedy(string text, string place, string remedy)
    {
        folder.Write("other.txt", "2");
        var message = Tiny.Refusal(() => Hypnogram.Read(folder.Write("labels", text)));
        Assert.Contains(place, message);
        Assert.Contains(remedy, message);
    }

    [Fact]
    public void A_stated_epoch_and_a_map_are_used()
    {
        var night = Hypnogram.Read(
            folder.Write("labels", "# epoch length: 20 s\nDeep\n7"),
            new()
            {
                Map = new Dictionary<string, string> { ["deep"] = "N3", ["7"] = "REM" },
            });
        Assert.Equal(20, night.EpochS);
        Assert.Equal([SleepStage.N3, SleepStage.REM], night.Stages);
    }

    [Theory]
    [InlineData("<CMPStudyConfig>", "<a>")]
    [InlineData("", "[")]
    public void Deep_nesting_is_refused(string start, string level) =>
        Assert.Contains(
            "64",
            Tiny.Refusal(() => Hypnogram.Read(folder.Write("labels", start + string.Concat(Enumerable.Repeat(level, 100_000))))));
}
