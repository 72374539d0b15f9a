using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Recordings;
using ScottPlot;
using static TorchSharp.torch;

namespace EegFoundation.Experiments.Plots;

/// <summary>Predicted over scored classes through one recording, above the spectrogram of its first channel.</summary>
internal static class NightPlot
{
    private const double TopHz = 30,
        HourS = 3600;
    private const int MostColumns = 1500;

    /// <summary>Each track has the onset and class of its windows.</summary>
    public static Figure Draw(
        PreparedRecording recording,
        LabelOptions labels,
        IReadOnlyList<(double OnsetS, int Label)> predicted,
        IReadOnlyList<(double OnsetS, int Label)> scored)
    {
        var figure = new Figure("night", $"{Figure.Label(Path.GetFileName(recording.Id))}", 1000, 220);
        var last = recording.Entry.Segments[^1];
        var (fromS, toS) = (recording.Entry.Segments[0].OnsetS, last.OnsetS + (last.Count / recording.RateHz));

        var plots = new List<Plot>();
        foreach (
            var (name, track, color) in new[]
            {
                ("predicted", predicted, Figure.Colors[0]),
                ("scored", scored, Colors.Black),
            }.Where(entry => entry.Item2.Count > 0))
        {
            plots.Add(figure.AddPanel("", name, plots.Count == 0 ? figure.Title : ""));
            AddTrack(plots[^1], track, labels, color);
        }

        plots.Add(
            figure.AddPanel(
                "hours from the recording's start (yellow is more power; blank is no usable signal)",
                $"{Figure.Label(recording.Entry.Channels[0].Label)} (Hz)"));
        AddSpectrogram(plots[^1], recording, fromS, toS, Math.Max(labels.WindowS, 2));
        foreach (var plot in plots)
        {
            plot.Axes.SetLimitsX(fromS / HourS, toS / HourS);
            plot.Layout.Fixed(
                new PixelPadding(labels.IsSleep ? 70 : 120, 15, plot == plots[^1] ? 50 : 28, plot == plots[0] ? 38 : 8));
        }

        return figure;
    }

    public static Figure Draw(Hypnogram hypnogram)
    {
        var figure = new Figure("hypnogram", "Hypnogram", 1000, 220);
        var plot = figure.AddPanel("hours from the start", "");
        AddTrack(plot, TrackOf(hypnogram), new() { WindowS = hypnogram.EpochS }, Colors.Black);
        return figure;
    }

    public static List<(double OnsetS, int Label)> TrackOf(Hypnogram hypnogram) =>
        [
            .. hypnogram
                .Stages.Index()
                .Where(epoch => epoch.Item is not null)
                .Select(epoch => (hypnogram.OnsetS + (epoch.Index * hypnogram.EpochS), (int)epoch.Item!)),
        ];

    private static void AddTrack(Plot plot, IReadOnlyList<(double OnsetS, int Label)> track, LabelOptions labels, Color color)
    {
        // From the bottom up; a hypnogram has REM just below wake.
        int[] order = labels.IsSleep ? [3, 2, 1, 4, 0] : [.. Enumerable.Range(0, labels.ClassNames.Count)];
        var points = new List<Coordinates>();
        foreach (var (index, (onsetS, label)) in track.Index())
        {
            if (index > 0 && onsetS - track[index - 1].OnsetS > 1.01 * labels.WindowS)
            {
                points.Add(new Coordinates(double.NaN, double.NaN));
            }

            points.Add(new Coordinates(onsetS / HourS, Array.IndexOf(order, label)));
            points.Add(new Coordinates((onsetS + labels.WindowS) / HourS, Array.IndexOf(order, label)));
        }

        plot.Add.ScatterLine(points, color).LineWidth = 1.5f;
        plot.Axes.SetLimitsY(-0.4, order.Length - 0.6);
        Figure.NameTicks(plot.Axes.Left, order.Select(label => labels.ClassNames[label]));
    }

    private static void AddSpectrogram(Plot plot, PreparedRecording recording, double fromS, double toS, double windowS)
    {
        var (segment, count) = (recording.Samples(2), (int)Math.Min(MostColumns, (toS - fromS) / windowS));
        var stepS = Math.Ceiling((toS - fromS) / windowS / MostColumns) * windowS;
        var bins = (int)Math.Min(2 * TopHz, segment / 2);
        var signal = new float[recording.Samples(windowS)];
        var columns = Enumerable
            .Range(0, count)
            .TakeWhile(column => fromS + (column * stepS) < toS)
            .Select(column =>
            {
                if (WindowGrid.At(recording, fromS + (column * stepS), windowS) is not { } window)
                {
                    return null;
                }

                using var scope = NewDisposeScope();
                recording.Read([0], window.First, signal);
                return fft.rfft(tensor(signal).unfold(0, segment, segment / 2) * hann_window(segment))
                    .abs()
                    .square()
                    .mean([0])
                    .add(1e-12)
                    .log10()
                    .narrow(0, 1, bins)
                    .data<float>()
                    .ToArray();
            })
            .ToList();
        var values = columns.OfType<float[]>().SelectMany(column => column).Order().ToList();
        if (values.Count > 0)
        {
            var (low, high) = (values[values.Count / 50], values[values.Count * 49 / 50]);
            float[][] rows =
            [
                .. Enumerable
                    .Range(0, bins)
                    .Select(bin =>
                        columns.Select(column => column is null ? float.NaN : Math.Clamp(column[bin], low, high)).ToArray()),
            ];
            Heatmaps.Add(
                plot,
                rows,
                new CoordinateRect(fromS / HourS, (fromS + (columns.Count * stepS)) / HourS, 0.25, (bins / 2.0) + 0.25));
        }
    }
}
