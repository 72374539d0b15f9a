using System.Net;
using System.Text;
using System.Xml.Linq;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Experiments;
using EegFoundation.Models;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Tests.Experiments;

public sealed class PredictionAndReportTests(PredictionAndReportTests.Run run) : IClassFixture<PredictionAndReportTests.Run>
{
    private const string Hostile = "=<script>alert(1)</script>&";
    private const string Patient = "Quimby_Ann";

    private TempFolder Folder => run.Folder;

    [Fact]
    public void Predicting_the_test_night_repeats_the_evaluation()
    {
        Eegfm.Succeed("predict", Folder["sim004-PSG.edf"], "--model", Folder["run"], "--out", Folder["night.csv"], "--report");
        var rows = File.ReadAllLines(Folder["night.csv"]).Select(line => line.Split(',')).ToList();
        var result = EvaluationResult.Load(Folder["run/results.json"]);
        var confusion = result.Rows.First(row => row.Method == EvaluationMethod.Context).Confusion;

        Assert.Equal(["onset_s", "duration_s", "label", "W", "N1", "N2", "N3", "REM"], rows[0]);
        Assert.Equal(
            result.Classes.Select((_, label) => confusion.Counts.Sum(counts => counts[label])),
            result.Classes.Select(name => (long)rows.Count(row => row[2] == name)));
        Assert.Contains(
            Invariant($"on {100 * confusion.Accuracy:0.0}% of {confusion.Total} epochs"),
            File.ReadAllText(Folder["night.html"]));
        Assert.Contains("context", Eegfm.Succeed("compare", Folder["run"], Folder["run"], "--out", Folder["runs.html"]));
    }

    [Fact]
    public void A_recording_unlike_the_training_ones_is_warned_of_with_its_distance()
    {
        var (random, warnings) = (new RandomSource(0), new List<string>());
        var context = Tiny.Context with { Warn = warnings.Add };
        using var predictor = Predictor.Load(Folder["run"], context);
        float[] Noise() => [.. Enumerable.Range(0, 30_000).Select(_ => (float)(20 * random.Normal()))];
        using var noise = Recording.FromArrays([Noise(), Noise()], 100, ["C3-M2", "C4-M1"]);

        Assert.InRange(predictor.Predict(Folder["sim004-PSG.edf"], context: context).DistanceFromTrainingDb.Value, 0.1, 3);
        Assert.DoesNotContain(warnings, warning => warning.Contains("unlike"));
        var distance = predictor.Predict(noise, context: context).DistanceFromTrainingDb;
        Assert.Contains(
            Invariant($"its band powers lie {distance:0.0} dB"), Assert.Single(warnings, warning => warning.Contains("unlike")));
    }

    [Fact]
    public void The_distance_is_the_median_to_the_nearest_fiftieth_of_the_training_windows()
    {
        var spectra = new TrainingSpectra([.. Enumerable.Range(0, 100).Select(level => new float[] { level, level })]);

        // The third nearest training windows are at 2 dB, which is 3, 12 and 102 dB away.
        Assert.Equal(12, spectra.DistanceDb([[-1, -1], [-10, -10], [-100, -100]]), 1e-9);
    }

    [Fact]
    public void Another_rate_and_montage_is_staged_and_epochs_without_signal_are_marked()
    {
        var random = new RandomSource(0);
        float[] signal =
        [
            .. Enumerable.Range(0, 150 * 250).Select(index => index / 250 is >= 35 and < 50 ? 0 : (float)(20 * random.Normal())),
        ];
        using var recording = Recording.FromArrays([signal], 250, ["Fpz-Cz"], segments: [new(0, 90), new(120, 180)]);
        using var predictor = Predictor.Load(Folder["run"], Tiny.Context);

        var prediction = predictor.Predict(recording, context: Tiny.Context);
        prediction.Save(Folder["stages.edf"]);

        Assert.Equal([true, false, true, false, true, true], prediction.Windows.Select(window => window.Label is not null));
        Assert.All(prediction.Windows, window => Assert.Equal(window.Label is null ? 0 : 1, window.Probabilities.Sum(), 1e-5));
        Assert.Equal(prediction.Hypnogram.Stages, Hypnogram.Read(Folder["stages.edf"]).Stages);
        Assert.Contains("not overwritten", Tiny.Refusal(() => prediction.Save(Folder["sim004-PSG.edf"])));
    }

    [Theory]
    [InlineData("sim003.csv")]
    [InlineData("sim003-stages.edf")]
    public void A_prediction_is_never_taken_for_a_scoring_and_never_replaces_one(string name)
    {
        using var predictor = Predictor.Load(Folder["run"], Tiny.Context);
        var prediction = predictor.Predict(Folder["sim003-PSG.edf"], context: Tiny.Context);

        prediction.Save(Folder[name]);
        prediction.Save(Folder[name]);

        Assert.Equal(
            [Folder["sim003-Hypnogram.edf"]],
            RecordingFinder.FindFile(Folder["sim003-PSG.edf"], options: new()).LabelPaths);
        Assert.All(
            [Folder["sim003-Hypnogram.edf"], Folder.Write("scored.csv", "onset_s,duration_s,label,scorer,page\n0,30,W,1,1")],
            scoring => Assert.Contains("not overwritten", Tiny.Refusal(() => prediction.Save(scoring))));
    }

    [Fact]
    public void A_classifier_beside_another_model_is_refused()
    {
        using var other = EegModel.Create(Tiny.Store, Tiny.Transformer, seed: 5, context: Tiny.Context);
        other.Save(Folder["other"]);
        Assert.Contains("no classifier", Tiny.Refusal(() => Predictor.Load(Folder["other"])));
        File.Copy(Folder["run/model/classifier.safetensors"], Folder["other/classifier.safetensors"]);
        Assert.Contains("another model", Tiny.Refusal(() => Predictor.Load(Folder["other"])));
    }

    [Fact]
    public void The_report_stands_alone_and_leads_with_the_verdict()
    {
        var page = File.ReadAllText(Folder["run/report.html"]);
        Assert.Matches(
            "<body>\n<p class=\"lead\">[^<]*context classifier, pretraining beat[^<]*the untrained encoder[^<]*band power",
            page);
        Assert.DoesNotMatch("(src|href)=\"(?!data:)", page);
        Assert.All(["budget-subjects", "monitor-loss", "confusion-pretrained-context", "embeddings-by-subject", "night"], name =>
            Assert.True(File.Exists(Folder[$"run/figures/{name}.png"]), name));
    }

    [Fact]
    public void Text_from_files_stays_text_and_no_patient_field_is_kept()
    {
        Assert.DoesNotContain("<script", File.ReadAllText(Folder["run/report.html"]));
        Assert.Contains(WebUtility.HtmlEncode(Hostile), File.ReadAllText(Folder["run/report.html"]));
        Assert.Contains($",'{Hostile},", File.ReadAllText(Folder["run/windows.csv"]));
        Assert.All(Directory.GetFiles(Folder["run/figures"], "*.svg"), path =>
            Assert.DoesNotContain(XDocument.Load(path).Descendants(), element => element.Name.LocalName == "script"));
        Assert.All(Directory.GetFiles(Folder["run"], "*", SearchOption.AllDirectories), path =>
            Assert.DoesNotContain(Patient, Encoding.Latin1.GetString(File.ReadAllBytes(path))));
    }

    public sealed class Run : IDisposable
    {
        public Run()
        {
            foreach (var path in Directory.GetFiles(Tiny.Data))
            {
                var bytes = File.ReadAllBytes(path);
                Encoding.ASCII.GetBytes($"X F X {Patient}").CopyTo(bytes, 8);
                File.WriteAllBytes(Folder[Path.GetFileName(path)], bytes);
            }

            var manifest = Folder.Write(
                "list.csv",
                $"path,subject,split\nsim001-PSG.edf,{Hostile},train\nsim002-PSG.edf,b,train\nsim004-PSG.edf,c,test");
            var evaluation = new EvaluationOptions
            {
                Methods = [EvaluationMethod.Knn, EvaluationMethod.Context],
                Primary = EvaluationMethod.Context,
                Budgets = new() { Subjects = [1] },
            };
            Experiment.Run(manifest, Tiny.Config with { Evaluation = evaluation }, Folder["run"], Tiny.Context);
        }

        internal TempFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();
    }
}
