using System.CommandLine;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Experiments.Reports;
using EegFoundation.Models;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Cli.Commands;

internal static class PredictCommand
{
    public static Command Create()
    {
        var output = Flags.Out("A .csv table with probabilities, or an .edf file of annotations.");
        var report = new Option<string>("--report")
        {
            Description = "Also writes a page for the recording; by default beside --out.",
            Arity = ArgumentArity.ZeroOrOne,
            HelpName = "html",
        };
        return Flags.Command(
            "predict",
            "Stages or labels a raw recording.",
            [Flags.File],
            [Flags.Model, output, report, .. ReadingFlags.All, .. Flags.Compute],
            (parsed, context) =>
            {
                var (file, path) = (parsed.GetRequiredValue(Flags.File), parsed.GetRequiredValue(output));
                var page = parsed.GetResult(report) is null
                    ? null
                    : parsed.GetValue(report) ?? Path.ChangeExtension(path, ".html");
                Prediction.CheckPath(path);
                Flags.CheckPage(page);
                using var predictor = Predictor.Load(parsed.GetRequiredValue(Flags.Model), context);
                var reading = ReadingFlags.Of(parsed);
                var prediction = ReadingFlags.Names.Reword(context, reworded => predictor.Predict(file, reading, reworded));

                var scored =
                    page is null || prediction.Hypnogram is null ? null : Scoring(file, predictor.Reader, reading, context);
                prediction.Save(path);
                if (page is not null)
                {
                    NightReport.Write(page, prediction, scored);
                }

                Console.WriteLine(
                    $"{prediction.Windows.Count} windows, {prediction.Windows.Count(window => window.Label is null)} of them "
                        + $"without usable signal: {path}"
                );
                Console.Write(prediction.Value is { } value ? FormattableString.Invariant($"predicted: {value:G6}\n") : "");
                Console.Write(prediction.SleepMeasures is { } measures ? $"{measures}\n" : "");
            });
    }

    private static Hypnogram? Scoring(string file, ModelReader reader, ReadingOptions reading, RunContext context)
    {
        try
        {
            using var recording = reader.Open(file, reading, context with { Warn = _ => { } }).Recording;
            var source = RecordingFinder.FindFile(file, reader.Data.LabelFiles);

            return Hypnogram.FromAnnotations(
                LabelLoader.Load(source, recording, reader.Data.LabelFiles, context.Warn),
                reader.Data.Labels.WindowS);
        }
        catch (EegFoundationException error)
        {
            context.Warn($"the page shows no scoring: {error.Message}");
            return null;
        }
    }
}
