using EegFoundation.Evaluation;
using EegFoundation.Experiments.Plots;
using ScottPlot;

namespace EegFoundation.Experiments.Sweeps;

/// <summary>A sweep's two headline scores by setting: a marker for the mean, and a dot for each seed.</summary>
internal static class SweepPlot
{
    public static Figure Draw(SweepTable table)
    {
        var names = table
            .Rows.DistinctBy(row => row.Place)
            .Select(row => Figure.Label(string.Join(", ", row.Setting.Values)))
            .ToList();
        var width = Math.Clamp(100 + (names.Count * (24 + (8 * names.Max(name => name.Length)))), 680, 6000);
        var title = "Test scores: the mean, and a dot for each seed" + (table.IsSimulated ? " (simulated data)" : "");
        var figure = new Figure("sweep", title, width, 340);
        foreach (var (index, key) in table.ScoreKeys.Take(2).Index())
        {
            var plot = figure.AddPanel(string.Join(", ", table.VariedKeys), SweepTable.Heading(key), index == 0 ? title : "");
            var series = table.Rows.Where(row => row.Over(key) is not null).GroupBy(row => row.Features).ToList();
            foreach (var (order, rows) in series.Index())
            {
                var shift = (order - ((series.Count - 1) / 2.0)) * 0.06;
                AddSeries(plot, [.. rows], key, shift, joined: table.VariedKeys.Count == 1);
            }

            Figure.NameTicks(plot.Axes.Bottom, names);
            plot.Axes.SetLimitsX(-0.5, names.Count - 0.5);
            Figure.LegendBelow(plot);
        }

        return figure;
    }

    private static void AddSeries(Plot plot, List<SweepRow> rows, string key, double shift, bool joined)
    {
        var source = rows[0].Features;
        var color = Figure.Colors[(int)source % Figure.Colors.Length];
        var seeds = rows.SelectMany(row => row.Over(key)!.Trials, (row, value) => new Coordinates(row.Place + shift, value));
        plot.Add.ScatterPoints(seeds.ToArray(), color.WithAlpha(0.45)).MarkerSize = 5;

        var centres = rows.Select(row => new Coordinates(row.Place + shift, row.Over(key)!.Mean));
        var means = plot.Add.Scatter(centres.ToArray(), color);
        (means.LineWidth, means.MarkerShape, means.MarkerSize) = (joined ? 2 : 0, SourceMarkers.Of(source), 10);
        var method = rows.DistinctBy(row => row.Method).Count() == 1 ? $", {ResultText.Name(rows[0].Method)}" : "";
        means.LegendText = ResultText.Name(source) + method;
    }
}
