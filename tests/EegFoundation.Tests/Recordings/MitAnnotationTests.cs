using EegFoundation.Experiments;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;

namespace EegFoundation.Tests.Recordings;

public sealed class MitAnnotationTests : IDisposable
{
    private const int Note = 22, Opens = 32, Closes = 33;

    private static readonly (int, int, string)[] Arousals =
        [(300, Note, "W"), (900, Note, "R"), (950, Note, "(arousal_rera"), (1220, Note, "arousal_rera)"), (1500, Note, "N2")];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_stage_lasts_to_the_next_and_the_last_for_the_whole_epochs_that_remain()
    {
        var path = Write("r.arousal", 10, Arousals);
        Assert.Contains("last stage is one epoch", Assert.Single(LabelFile.Read(path, new()).Warnings));

        folder.Write("r.hea", "r 0 200 47000");
        Assert.Equal(
            [new(30, 60, "W"), new(90, 60, "REM"), new(95, 27, "arousal_rera"), new Annotation(150, 60, "N2")],
            LabelFile.Read(path, new()).Annotations);
        var inspection = Inspection.Of(path, new(), TestContext.Current.CancellationToken);
        Assert.Equal(new Annotation(150, 85, "N2"), inspection.Annotations[^1]);
    }

    [Fact]
    public void An_epochs_note_gives_its_stage_and_its_events()
    {
        var path = Write("r.st", null, (1, Note, "4 LA LA"), (7500, Note, "MT"), (22500, Note, "R A"));
        Assert.Contains("needs the header r.hea", Tiny.Refusal(() => Hypnogram.Read(path)));

        folder.Write("r.hea", "r 0 250");
        var night = Hypnogram.Read(path);
        Assert.Equal([SleepStage.N3, null, null, SleepStage.REM], night.Stages);
        Assert.Equal(0, night.OnsetS);
        Assert.Equal([new(0, 30, "LA"), new Annotation(90, 30, "A")], LabelFile.Read(path, new()).Events());
    }

    [Fact]
    public void Types_have_their_standard_symbols_unless_the_file_defines_others()
    {
        var path = Write(
            "r.own",
            2,
            (0, Note, "## annotation type definitions"),
            (0, Note, "42 k K complex"),
            (0, Note, "## end of definitions"),
            (0, Note, "start"),
            (1, 28, "(AFIB"),
            (2, 42, ""),
            (3, 41, ""),
            (4, 45, ""));
        Assert.Equal(["start", "+ (AFIB", "k", "r", "[45]"], LabelFile.Read(path, new()).Annotations.Select(note => note.Text));
    }

    [Fact]
    public void A_seizure_needs_both_its_ends()
    {
        var real = TestPaths.Shared("formats/wfdb/chb01_03.edf.seizures");
        Assert.Equal([new Annotation(2996, 40, "seizure")], LabelFile.Read(real, new()).Annotations);

        var path = Write("r.edf.seizures", 1, (5, Opens, ""), (9, Closes, ""), (20, Opens, ""));
        Assert.Contains("at 20 s lacks its start or its end", Tiny.Refusal(() => LabelFile.Read(path, new())));
    }

    [Fact]
    public void A_file_that_is_cut_anywhere_is_refused()
    {
        var whole = WfdbBytes.Annotations(256, (5000, Opens, ""), (9000, Closes, ""));
        for (var length = 0; length < whole.Length; length++)
        {
            File.WriteAllBytes(folder["r.edf.seizures"], whole[..length]);
            Assert.Contains("cut off", Tiny.Refusal(() => LabelFile.Read(folder["r.edf.seizures"], new())));
        }
    }

    [Theory]
    [InlineData("r.arousal")]
    [InlineData("r.st")]
    [InlineData("r.seizures")]
    public void A_damaged_file_ends_well(string name)
    {
        folder.Write("r.hea", "r 0 200 47000");
        var path = Write(name, 10, name == "r.seizures" ? [(5000, Opens, ""), (9000, Closes, "")] : Arousals);
        Mutations.EndWell(path, () => Inspection.Of(path, new(), default).ToJson());
    }

    private string Write(string name, int? rateHz, params (int, int, string)[] entries)
    {
        File.WriteAllBytes(folder[name], WfdbBytes.Annotations(rateHz, entries));
        return folder[name];
    }
}
