using System.Runtime.InteropServices;
using EegFoundation.Datasets;
using EegFoundation.Evaluation;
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
internal sealed record RunReport(LabelledData Data, Tensor Embeddings, Outcome Primary)
{
    /// <summary><paramref name="origin"/> is the run that pretrained the model.</summary>
    public void Write(RunFolder run, RunFolder origin, EvaluationResult result, ExperimentConfig config, EegModel model)
    {
        var page = new Page(
            $"EegFoundation: {run.Name}, {model.Config.Task ?? "no pretraining"} on {model.Encoder.GetName()}",
            run.Path);
        page.Lead(result.Verdict);
        AddResults(page, result);
        if (result.IsNumeric)
        {
            SavePredictions(run.In("predictions.csv"));
            page.Figures(
                "Predicted against true",
                "The primary method on the test subjects. A perfect prediction lies on the line.",
                [RegressionPlots.PredictedAgainstTrue(Primary.Answers)]);
        }

        var settings = config.Evaluation.TuneWithinTraining ? "tuned on those alone" : "with fixed settings";
        page.Figures(
            "Label budgets",
            $"Classifiers are fitted on fewer labels, {settings}. The test subjects stay the same.",
            ResultPlots.Budgets(result));
        AddPretraining(page, origin);

        var rivals = ResultPlots.Rivals(result, result.Studies[0]).Select(row => (row.Features, row.Identity)).ToList();
        page.Figures(
            "Confusion",
            "Counts of the primary classifier and its baselines, shaded by their share of the true class.",
            result
                .Rows.Where(row => !result.IsNumeric && rivals.Contains((row.Features, row.Identity)))
                .Select(row => ResultPlots.Confusion(row, result.Classes)));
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

    private static void AddResults(Page page, EvaluationResult result)
    {
        var primary = ResultText.PrimaryRow(result, result.Studies[0]);
        bool IsPrimary(string[] row) => row[0] == ResultText.Name(primary.Features) && row[1] == $"{primary.Identity}";
        page.Heading("Results");
        page.Table(ResultText.Table(result), IsPrimary);
        page.Paragraph($"{ResultText.Scope(result)}. The marked row was fixed beforehand, and is the classifier that is saved.");
        foreach (var study in result.Studies)
        {
            page.Heading($"With {study.Title}");
            page.Table(ResultText.Table(result, study), IsPrimary);
            page.Paragraph($"Figures are {ResultText.Legend(result, study)}.");
            if (!study.RepeatsRows && !result.IsNumeric)
            {
                page.Table(ResultText.ClassTable(result, study), IsPrimary);
            }
        }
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
        CsvFile.Write(path, [["recording", "subject", "onset_s", "true", "predicted"], .. Primary.Answers.Select(Cells)]);
    }

    private IEnumerable<Figure> Night()
    {
        if (!Data.Labels.Numeric && Data.Labels.Kind is LabelKind.Epochs or LabelKind.Channels)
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
