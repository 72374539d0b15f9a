using EegFoundation.Runtime;
using ScottPlot;
using SkiaSharp;

namespace EegFoundation.Experiments.Plots;

/// <summary>Panels in a grid, saved as SVG and PNG.</summary>
internal sealed class Figure(string name, string title, int width, int panelHeight, int columns = 1) : IDisposable
{
    public const string FolderName = "figures";

    /// <summary>Okabe and Ito's colours, which stay apart for colour-blind readers.</summary>
    public static readonly Color[] Colors =
    [
        .. new[] { "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#000000", "#999999" }.Select(hex =>
            Color.FromHex(hex)),
    ];

    // The system's default may have serifs.
    private static readonly string Font = new[] { "Segoe UI", "Helvetica", "Liberation Sans", "DejaVu Sans" }
        .Intersect(SKFontManager.Default.FontFamilies)
        .FirstOrDefault(Fonts.Default);

    private readonly List<Plot> panels = [];

    public string Name => name;

    public string Title => title;

    private int Height => panelHeight * ((panels.Count + columns - 1) / columns);

    public int Width => width;

    /// <summary>Text from a user's file, without the control characters that SVG cannot hold, and short enough to draw.</summary>
    public static string Label(string text) =>
        string.Concat(text.Take(32).Select(letter => char.IsControl(letter) ? ' ' : letter));

    public static void NameTicks(IAxis axis, IEnumerable<string> names)
    {
        string[] labels = [.. names.Select(Label)];
        axis.TickGenerator = new ScottPlot.TickGenerators.NumericManual([.. labels.Select((_, place) => (double)place)], labels);
    }

    /// <summary>Puts the legend below the axes, where it hides no data.</summary>
    public static void LegendBelow(Plot plot)
    {
        plot.ShowLegend(Edge.Bottom);
        (plot.Legend.Orientation, plot.Legend.OutlineWidth, plot.Legend.ShadowColor) = (
            Orientation.Horizontal,
            0,
            ScottPlot.Colors.Transparent);
    }

    public Plot AddPanel(string xLabel, string yLabel, string heading = "")
    {
        var plot = new Plot();
        plot.Font.Set(Font);
        plot.XLabel(xLabel, 14);
        plot.YLabel(yLabel, 14);
        plot.Title(heading, 14);
        plot.Grid.MajorLineColor = Color.FromHex("#EEEEEE");
        (plot.Axes.Bottom.TickLabelStyle.FontSize, plot.Axes.Left.TickLabelStyle.FontSize) = (13, 13);
        (plot.Axes.Bottom.Label.Bold, plot.Axes.Left.Label.Bold) = (false, false);
        (plot.Axes.Top.FrameLineStyle.Width, plot.Axes.Right.FrameLineStyle.Width) = (0, 0);
        panels.Add(plot);
        return plot;
    }

    private byte[] ToPng()
    {
        const float Sharpness = 1.5f;
        using var surface = SKSurface.Create(new SKImageInfo((int)(width * Sharpness), (int)(Height * Sharpness)));
        surface.Canvas.Scale(Sharpness);
        Draw(surface.Canvas);
        using var image = surface.Snapshot();
        using var data = image.Encode();
        return data.ToArray();
    }

    /// <summary>
    /// Writes both files into the figures folder of <paramref name="run"/>, if there is one, and gives the PNG.
    /// </summary>
    public byte[] Save(string? run)
    {
        var png = ToPng();
        if (run is not null)
        {
            var stem = Path.Combine(run, FolderName, name);
            AtomicFile.Write(stem + ".png", stream => stream.Write(png));
            AtomicFile.Write(stem + ".svg", stream =>
            {
                using var canvas = SKSvgCanvas.Create(SKRect.Create(width, Height), stream);
                Draw(canvas);
            });
        }

        return png;
    }

    public void Dispose() => panels.ForEach(panel => panel.Dispose());

    private void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        foreach (var (index, panel) in panels.Index())
        {
            var (left, top) = (index % columns * width / columns, index / columns * panelHeight);
            panel.RenderManager.ClearCanvasBeforeEachRender = false;
            panel.Render(canvas, new PixelRect(left, left + (width / columns), top + panelHeight, top));
        }
    }
}
