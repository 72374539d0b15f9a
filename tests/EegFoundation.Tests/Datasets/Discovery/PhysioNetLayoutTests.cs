using System.Text.Json;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Datasets.Windows;
using EegFoundation.Tests.Recordings;

namespace EegFoundation.Tests.Datasets.Discovery;

/// <summary>Noise in the layouts in which PhysioNet publishes three data sets.</summary>
public sealed class PhysioNetLayoutTests : IDisposable
{
    private const int Note = 22;

    private static readonly string[] Scalp = ["F3-M2", "F4-M1", "C3-M2", "C4-M1", "O1-M2", "O2-M1"];

    private readonly TempFolder folder = new();
    private readonly Random random = new(0);
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_challenge_of_2018_has_labels_for_its_training_part()
    {
        WriteChallenge("training/tr03-0005", "test/te03-0024");
        var plan = RecordingFinder.Plan(folder["data"], new(), Assert.Fail);
        Assert.Equal(
            [("te03-0024", 0), ("tr03-0005", 1)],
            plan.Sources.Select(source => (source.Subject, source.LabelPaths.Count)));
        Assert.Equal(FileUse.WfdbExtra, Assert.Single(plan.Files, file => !file.Use.IsUsed).Use);

        var store = Prepare();
        Assert.Equal(Scalp, store.Recordings[1].ChannelNames);
        Assert.Equal(["", "W N1 N2 N3 REM REM"], Classes(store));
    }

    [Fact]
    public void The_MAEEG_config_pretrains_and_evaluates_on_the_challenge_of_2018()
    {
        WriteChallenge("training/tr03-0005", "training/tr03-0029", "training/tr04-0008", "test/te03-0024");
        string[] settings = ["training.steps=2", "training.batch_size=2", "encoder.layers=1", "encoder.filters=16"];
        Eegfm.Succeed([
            "run",
            folder["data"],
            "--config",
            Path.Combine(TestPaths.Root, "configs", "maeeg-30s.yaml"),
            .. settings.SelectMany(setting => new[] { "--set", setting }),
            "--test-subjects",
            "tr04-0008",
            "--threads",
            "1",
            "--out",
            folder["run"],
        ]);

        var results = JsonElement.Parse(File.ReadAllText(folder["run/results.json"]));
        Assert.Equal(["W", "N1", "N2", "N3", "REM"], results.GetProperty("classes").Deserialize<string[]>());
        Assert.Contains("tr04-0008", results.GetRawText());
    }

    [Fact]
    public void The_polysomnograms_pair_with_their_stages_and_not_with_their_beats()
    {
        foreach (var name in new[] { "slp01a", "slp01b", "slp67x" })
        {
            WriteRecord($"data/{name}.hea", ["ECG", "BP", "EEG (C4-A1)", "Resp (sum)"], 250, 60);
            File.Copy(folder[$"data/{name}.hea"], folder[$"data/{name}.hea-"]);
            File.WriteAllBytes(folder[$"data/{name}.st"], WfdbBytes.Annotations(null, (1, Note, "4 L"), (7500, Note, "R")));
            File.WriteAllBytes(folder[$"data/{name}.ecg"], WfdbBytes.Annotations(null, (100, 1, ""), (350, 1, "")));
        }

        var store = Prepare();
        Assert.Empty(warnings);
        Assert.Equal(["slp01", "slp01", "slp67"], store.Recordings.Select(recording => recording.Subject));
        Assert.Equal(["C4-M1"], store.Recordings[0].ChannelNames);
        Assert.DoesNotContain("N", store.Recordings[0].Entry.AnnotationTexts);
        Assert.Equal(["N3 REM", "N3 REM", "N3 REM"], Classes(store));
    }

    [Fact]
    public void A_recording_without_a_seizure_file_has_none_only_if_the_summary_says_so()
    {
        static string Entry(int number, int seizures) =>
            $"File Name: chb01_0{number}.edf\nFile Start Time: 11:42:54\nFile End Time: 12:42:54\n"
            + $"Number of Seizures in File: {seizures}\n\n";
        var summary = folder.Write("data/chb01/chb01-summary.txt", Entry(1, 0) + Entry(2, 1) + Entry(3, 1));
        for (var number = 1; number <= 4; number++)
        {
            EdfBytes.Signal Signal(string label) => EdfBytes.Samples(label, [.. Noise(90 * 64).Chunk(64)]);
            var twice = Signal("T8-P8");
            new EdfBytes(Signal("FP1-F7"), Signal("-"), twice, Signal("-"), Signal("."), twice)
                .Save(folder[$"data/chb01/chb01_0{number}.edf"]);
        }
        File.WriteAllBytes(folder["data/chb01/chb01_02.edf.seizures"], WfdbBytes.Annotations(64, (2000, 32, ""), (4000, 33, "")));

        var store = Prepare();
        Assert.Equal(["Fp1-F7", "T8-P8"], store.Recordings[0].ChannelNames);
        Assert.Equal(["none none none", "none seizure none", "", ""], Classes(store));
        Assert.Contains(warnings, warning => warning.Contains("2 recording(s), such as chb01_03.edf"));

        File.Delete(summary);
        Assert.Equal(["", "none seizure none", "", ""], Classes(Prepare()));
    }

    private static IEnumerable<string> Classes(Store store) =>
        store.Recordings.Select(recording =>
            string.Join(' ', Labelling.Scored(recording, store.Labels).Select(window => store.Labels.ClassNames[window.Label])));

    private Store Prepare() => Store.Prepare(folder["data"], folder["store"], context: Tiny.Context with { Warn = warnings.Add });

    private short[] Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => (short)random.Next(-60, 60))];

    private void WriteRecord(string name, string[] labels, int rateHz, int seconds)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[name]));
        WfdbBytes.WriteNight(folder[name], [.. labels.Select(_ => Noise(seconds * rateHz))], labels, rateHz, 1);
    }

    private void WriteChallenge(params string[] records)
    {
        string[] stages = ["W", "N1", "N2", "N3", "R"];
        foreach (var record in records)
        {
            var stem = $"data/{record}/{Path.GetFileName(record)}";
            WriteRecord($"{stem}.hea", [.. Scalp, "E1-M2", "Chin1-Chin2", "ABD", "CHEST", "AIRFLOW", "SaO2", "ECG"], 200, 235);
            if (record.StartsWith("training", StringComparison.Ordinal))
            {
                var changes = stages.Select((stage, epoch) => (6000 * (epoch + 1), Note, stage));
                File.WriteAllBytes(folder[$"{stem}.arousal"], WfdbBytes.Annotations(200, [.. changes]));
                folder.Write($"{stem}-arousal.mat", "MATLAB 7.3 MAT-file\0\0\0");
            }
        }
    }
}
