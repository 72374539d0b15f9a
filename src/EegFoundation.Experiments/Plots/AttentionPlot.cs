using EegFoundation.Encoders;
using EegFoundation.Runtime;
using ScottPlot;
using static TorchSharp.torch;

namespace EegFoundation.Experiments.Plots;

/// <summary>Attention maps, token by token, as in figure A.3 of MAEEG (Chien et al. 2022).</summary>
public static class AttentionPlot
{
    private const int MostColumns = 3;

    /// <summary>
    /// Writes a PNG with a map for each layer, averaged over the heads and over the batch. Leading tokens such as CLS are left
    /// out, and BIOT's channels are merged, so that both axes are time.
    /// </summary>
    /// <param name="path">A <c>.png</c> file.</param>
    /// <param name="encoder">An encoder that offers attention weights.</param>
    /// <param name="windows">Its input, <c>[batch, channels, samples]</c>.</param>
    /// <param name="layers">The layers, counted from 1; by default all.</param>
    public static void Save(string path, Encoder encoder, Tensor windows, params IReadOnlyList<int> layers)
    {
        if (!path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
        {
            throw new EegFoundationException($"{path}: an attention map is written as .png.");
        }

        // An encoder without layers is asked for its first, and refuses by name.
        layers = layers.Count > 0 ? layers : [.. Enumerable.Range(1, Math.Max(1, encoder.Depth))];
        var columns = Math.Min(MostColumns, layers.Count);
        using var figure = new Figure("attention", "Attention", 460 * columns, 400, columns);
        foreach (var layer in layers)
        {
            var (rows, durationS) = (OverTime(encoder, windows, layer), windows.shape[^1] / encoder.Input.RateHz);
            var plot = figure.AddPanel("time attended to (s)", "time attending (s)", $"Attention in layer {layer}");
            var map = Heatmaps.Add(plot, rows, new CoordinateRect(0, durationS, 0, durationS), colorBar: true);

            // From zero, so that even attention looks even.
            map.ManualRange = new(Math.Min(0, rows.Min(row => row.Min())), rows.Max(row => row.Max()));
        }

        var png = figure.Save(null);
        AtomicFile.Write(path, stream => stream.Write(png));
    }

    /// <summary>A row for each time that attends, with the weight that it gives each time.</summary>
    internal static float[][] OverTime(Encoder encoder, Tensor windows, int layer)
    {
        using var scope = NewDisposeScope();
        using var noGradient = no_grad();
        var wasTraining = encoder.training;
        encoder.eval();
        try
        {
            var weights = encoder.AttentionWeights(windows, layer).mean([0L, 1]);
            var (first, channels) = (encoder.LeadingTokens, encoder.TokensAtATime);
            var count = weights.shape[0] - first;
            var signal = weights.narrow(0, first, count).narrow(1, first, count);
            var byChannel = signal.reshape(channels, count / channels, channels, -1);
            return byChannel.sum(dim: 2).mean([0]).@float().ToRows();
        }
        finally
        {
            encoder.train(wasTraining);
        }
    }
}
