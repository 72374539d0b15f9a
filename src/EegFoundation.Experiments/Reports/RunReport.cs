using System.Runtime.InteropServices;
using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Experiments.Plots;
using EegFoundation.Models;
using EegFoundation.Runtime;
using EegFoundation.Training;
using static TorchSharp.torch;

namespace EegFoundation.Experiments.Reports;

/// <summary>A run's <c>report.html</c>.</summary>
/// <param name="Data">The windows that were evaluated.</param>
/// <param name="Embeddings">The model's embedding of each.</param>
/// <param name="Primary">The primary classifier's answers.</param>
internal sealed record RunReport(LabelledData Data, FeatureRows Embeddings, Outcome Primary)
{
    /// <summary><paramref name="origin"/> is the run that pretrained the model.</summary>
    public void Write(RunFolder run, RunFolder origin, EvaluationResult result, ExperimentConfig config, EegModel model)
    {
        var page = new Page(
            $"EegFoundation: {run.Name}, {model.Config.Task ?? "no pretraining"} on {model.Encoder.GetName()}",
            run.Path);
        page.Lead(result.Verdict);
        if (model.Config.Published is { } published)
        {
            page.Paragraph(published.Caveat(Data.Store.Of(result.Split.Test)));
        }

        ResultSections.AddTables(page, result);
        if (result.IsNumeric)
        {
            SavePredictions(run.In("predictions.csv"));
            page.Figures(
                "Predicted against true",
                "The primary method on the test subjects. A perfect prediction lies on the line.",
                [RegressionPlots.PredictedAgainstTrue(Primary.Answers)]);
        }

        var settings = config.Evaluation.TuneWithinTraining ? "tuned on those alone" : "with fixed settings";
        ResultSections.AddBudgets(page, result, $"Classifiers are fitted on fewer labels, {settings}.");
        AddPretraining(page, origin);
        ResultSections.AddConfusion(page, result);
        page.Figures(
            "Embeddings",
            $"The same map of {(model.IsPretrained ? "the pretrained" : "the untrained")} encoder twice. Clusters of subjects, "
                + "not of labels, mean that it tells people apart.",
            EmbeddingPlots.Draw(Data, Embeddings));
        page.Figures(
            "One test recording",
            "The test recording with the most scored windows, under the primary classifier.",
            Night());
        AddProvenance(page, result, config);
        page.Save(run.Report);
    }

    private static void AddPretraining(Page page, RunFolder origin)
    {
        page.Figures(
            "Pretraining",
            "The monitors show collapse. They do not rank methods.",
            File.Exists(origin.In(MetricsLog.FileName)) ? TrainingPlots.Draw(MetricsLog.Read(origin.Path)) : []);
        var folder = origin.In(Figure.FolderName);
        foreach (
            var picture in Directory.Exists(folder)
                ? Directory.GetFiles(folder, $"{TaskPlots.Prefix}*.png").Order(StringComparer.Ordinal).ToArray()
                : [])
        {
            page.Picture(picture);
        }
    }

    private static void AddProvenance(Page page, EvaluationResult result, ExperimentConfig config)
    {
        var split = result.Split;
        page.Heading("How it was made");
        page.Paragraph(
            $"Seed {config.Seed}. EegFoundation {typeof(RunReport).Assembly.GetName().Version!.ToString(3)}, TorchSharp "
                + $"{typeof(Tensor).Assembly.GetName().Version!.ToString(3)}, {RuntimeInformation.FrameworkDescription}, "
                + $"{RuntimeInformation.RuntimeIdentifier}."
        );
        foreach (
            var (part, subjects) in new[]
            {
                ("Pretraining", split.Pretrain),
                ("Training labels", split.Train),
                ("Validation", split.Validation),
                ("Test", split.Test),
            })
        {
            page.Folded($"{part}: {subjects.Count} subject(s)", string.Join('\n', subjects));
        }

        page.Folded("Config", config.ToYaml());
    }

    private void SavePredictions(string path)
    {
        static object[] Cells(Answer answer) =>
            [
                answer.Window.Recording.Id, answer.Window.Recording.Subject, answer.Window.OnsetS, answer.Value,
                answer.PredictedValue,
            ];
        var rows = Primary.Answers.Select(Cells);
        CsvFile.Write(path, rows.Prepend(["recording", "subject", "onset_s", "true", "predicted"]));
    }

    private IEnumerable<Figure> Night()
    {
        if (Data.Labels is { Numeric: false, Kind: LabelKind.Epochs or LabelKind.Channels })
        {
            var night = Primary
                .Answers.GroupBy(answer => (answer.Window.Recording.Id, answer.Window.Channel))
                .MaxBy(group => group.Count())!
                .ToList();
            yield return NightPlot.Draw(
                night[0].Window.Recording,
                Data.Labels,
                night.ConvertAll(answer => (answer.Window.OnsetS, answer.Predicted)),
                night.ConvertAll(answer => (answer.Window.OnsetS, answer.Label)));
        }
    }
}
