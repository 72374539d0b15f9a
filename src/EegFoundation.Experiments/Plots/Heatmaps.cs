using ScottPlot;
using ScottPlot.Plottables;

namespace EegFoundation.Experiments.Plots;

internal static class Heatmaps
{
    /// <summary>Fills <paramref name="extent"/> with the values, the first row at the bottom. NaN stays blank.</summary>
    public static Heatmap Add(Plot plot, IReadOnlyList<float[]> rows, CoordinateRect extent, bool colorBar = false)
    {
        var values = new double[rows.Count, rows[0].Length];
        for (var row = 0; row < rows.Count; row++)
        {
            for (var column = 0; column < rows[0].Length; column++)
            {
                values[rows.Count - 1 - row, column] = rows[row][column];
            }
        }

        var map = plot.Add.Heatmap(values);
        (map.Colormap, map.Rectangle) = (new ScottPlot.Colormaps.Viridis(), extent);
        if (colorBar)
        {
            plot.Add.ColorBar(map);
        }

        plot.HideGrid();
        plot.Axes.SetLimits(extent);
        return map;
    }
}
