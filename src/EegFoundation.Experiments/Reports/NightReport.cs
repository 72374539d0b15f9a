using EegFoundation.Datasets;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Datasets.Simulation;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Evaluation.Sleep;
using EegFoundation.Experiments.Plots;
using EegFoundation.Recordings;
using static System.FormattableString;

namespace EegFoundation.Experiments.Reports;

/// <summary>A page for one recording's prediction.</summary>
public static class NightReport
{
    /// <summary>Writes one HTML file with the classes over time, a spectrogram and, for sleep, the night's measures.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="prediction">The prediction.</param>
    /// <param name="scored">A scoring of the same night, to show beside it.</param>
    public static void Write(string path, Prediction prediction, Hypnogram? scored = null) =>
        PageOf(prediction, scored).Save(path);

    internal static Page PageOf(Prediction prediction, Hypnogram? scored)
    {
        var (labels, windows) = (prediction.Labels, prediction.Windows);
        var page = new Page($"EegFoundation: {Path.GetFileName(prediction.Signal.Id)}");
        var unusable = windows.Count(window => window.Label is null);
        var simulated = SleepSimulator.IsSimulated(RecordingNames.Subject(prediction.Signal.Id))
            ? " The recording is simulated."
            : "";
        page.Lead(
            $"A model labelled {windows.Count - unusable} windows; {unusable} had no usable signal. This is not a medical "
                + $"device.{simulated}");

        if (labels.Numeric)
        {
            if (prediction.Value is { } value)
            {
                page.Paragraph(Invariant($"The predicted number is {value:G6}, the mean over the recording's windows."));
            }
            else
            {
                var figure = RegressionPlots.OverTime(windows.Where(window => window.Value is not null));
                page.Figures("Over time", "Windows without usable signal are left out.", [figure]);
            }

            return page;
        }

        List<(double OnsetS, int Label)> predicted =
        [
            .. windows
                .Where(window => window.Label is not null && window.Channel == windows[0].Channel)
                .Select(window => (window.OnsetS, labels.ClassOf(window.Label!) ?? 0)),
        ];
        scored = prediction.Hypnogram is null ? null : scored;
        var truth = scored is null ? [] : NightPlot.TrackOf(scored);
        page.Figures(
            "Over time",
            Agreement(predicted, scored, labels.WindowS),
            labels.Kind == LabelKind.Recordings ? [] : [NightPlot.Draw(prediction.Signal, labels, predicted, truth)]);

        if (prediction.SleepMeasures is not null)
        {
            var columns = Measures(prediction, scored).Select(measures => measures.Lines().ToList()).ToList();
            page.Heading("Sleep measures");
            page.Table([
                ["measure", .. new[] { "predicted", "scored" }.Take(columns.Count)],
                .. columns[0].Select((line, index) => (string[])[line.Name, .. columns.Select(column => column[index].Value)]),
            ]);
            page.Paragraph("Where lights off and lights on are not marked, the start and the end stand for them.");
        }

        page.Heading("Windows by class");
        page.Table([
            ["class", "windows"],
            .. prediction.Classes.Select(name => new[] { name, $"{windows.Count(window => window.Label == name)}" }),
        ]);
        return page;
    }

    // Both columns cover the same time in bed, whichever file marks the lights.
    private static SleepMeasures[] Measures(Prediction prediction, Hypnogram? scored)
    {
        if (scored is null || prediction.Hypnogram is not { } night)
        {
            return [prediction.SleepMeasures!];
        }
        var (offS, onS) = (scored.LightsOffS ?? night.LightsOffS, scored.LightsOnS ?? night.LightsOnS);
        SleepMeasures InBed(Hypnogram stages) => new(stages.ToGrid() with { LightsOffS = offS, LightsOnS = onS });
        return [InBed(night), InBed(scored)];
    }

    private static string Agreement(List<(double OnsetS, int Label)> predicted, Hypnogram? scored, double windowS)
    {
        var pairs = (
            from window in predicted
            let stage = scored?.Stages.ElementAtOrDefault(
                (int)Math.Floor((window.OnsetS + (windowS / 2) - scored.OnsetS) / scored.EpochS))
            where stage is not null
            select (Scored: (int)stage, Predicted: window.Label)
        ).ToList();
        var confusion = new ConfusionMatrix(
            SleepStages.Names.Count,
            [.. pairs.Select(pair => pair.Scored)],
            [.. pairs.Select(pair => pair.Predicted)]);
        return pairs.Count == 0
            ? "The most probable class of each window."
            : Invariant(
                $"It agrees with the scoring on {100 * confusion.Accuracy:0.0}% of {pairs.Count} epochs (κ {confusion.Kappa:0.00}). "
            ) + "That is a test only if the model never saw this subject.";
    }
}
