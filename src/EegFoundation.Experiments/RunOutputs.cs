using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Experiments.Plots;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;

namespace EegFoundation.Experiments;

/// <summary>Writes a run's resolved config, embeddings and figures into its folder.</summary>
internal static class RunOutputs
{
    public static void SaveConfig(this RunFolder run, ExperimentConfig config, SubjectSplit split)
    {
        var named = config.Split with
        {
            TrainSubjects = split.Train,
            ValidationSubjects = split.Validation,
            TestSubjects = split.Test,
        };
        (config with { Split = named }).Save(run.Config);
    }

    /// <summary>Writes the scored windows' rows.</summary>
    public static void SaveEmbeddings(this RunFolder run, LabelledData data, FeatureRows embeddings)
    {
        var scored = embeddings.Take(data.SelectAll().Scored);
        NpyWriter.Write(run.In("embeddings.npy"), scored.Count, scored.Width, stream =>
            scored.ForEachBlock((_, block) => stream.Write(block.bytes)));

        object[] Cells(LabelledWindow row) =>
            [
                row.Window.Recording.Id,
                row.Window.Recording.Subject,
                row.Window.OnsetS,
                data.LabelOf(row),
                row.Window.Channel is { } channel ? row.Window.Recording.Entry.Channels[channel].Label : "",
            ];
        var rows = data.Windows.Where(window => window.IsScored).Select(Cells);
        CsvFile.Write(run.In("windows.csv"), rows.Prepend(["recording", "subject", "onset_s", "label", "channel"]));
    }

    public static void SaveFigures(this RunFolder run, IReadOnlyList<TaskFigure> figures)
    {
        foreach (var source in figures)
        {
            using var figure = TaskPlots.Draw(source);
            figure.Save(run.Path);
        }
    }
}
