using EegFoundation.Runtime;
using ScottPlot;

namespace EegFoundation.Experiments.Plots;

internal static class TrainingPlots
{
    private const int MostPoints = 300;

    private static readonly (string Title, string[] Columns)[] Panels =
    [
        ("Loss", ["loss", "validation_loss"]),
        ("Effective rank", ["rankme", "lidar"]),
        ("Alignment and uniformity", ["alignment", "uniformity"]),
    ];

    /// <summary>The loss and the monitors of a run's log; a column of the user's own gets a figure to itself.</summary>
    public static IEnumerable<Figure> Draw(List<Dictionary<string, double>> log)
    {
        var logged = log.SelectMany(row => row.Keys).Distinct().Except(["step", "learning_rate", "gradient_norm"]).ToList();
        var others = logged
            .Except(Panels.SelectMany(panel => panel.Columns))
            .Select(column => (Title: Figure.Label(column), Columns: new[] { column }));
        foreach (var (title, columns) in Panels.Concat(others).Where(panel => logged.Contains(panel.Columns[0])))
        {
            var figure = new Figure($"monitor-{TextFile.Fold(columns[0])}", title, 480, 320);
            var plot = figure.AddPanel("step", "", title);
            foreach (var (column, color) in columns.Intersect(logged).Zip(Figure.Colors))
            {
                var rows = log.Where(row => double.IsFinite(row.GetValueOrDefault(column, double.NaN))).ToList();
                Coordinates[] points =
                [
                    .. rows.Chunk((rows.Count / MostPoints) + 1)
                        .Select(part => new Coordinates(part.Average(row => row["step"]), part.Average(row => row[column]))),
                ];
                var line = plot.Add.Scatter(points, color);
                (line.LineWidth, line.MarkerSize, line.LegendText) = (2, points.Length > 40 ? 0 : 7, Figure.Label(column));
            }

            Figure.LegendBelow(plot);
            yield return figure;
        }
    }
}
