using EegFoundation.Encoders.Published;
using EegFoundation.Onnx.Graphs;
using static TorchSharp.torch;

namespace EegFoundation.Onnx.Encoders;

/// <summary>The layers that the published BIOT, CBraMod and LaBraM share.</summary>
internal static class PublishedLayers
{
    public static Value FeedForward(this Value tokens, Weights block) =>
        tokens.Linear(block.Of("fc1")).Gelu().Linear(block.Of("fc2"));

    /// <summary>What <see cref="GridConvolution"/> gives.</summary>
    public static Value ConvolveGrid(this Value grid, Weights layer, int stride = 1, int groups = 1)
    {
        var (rows, columns) = (layer["weight"].shape[2] / 2, layer["weight"].shape[3] / 2);
        return grid.Convolve(layer["weight"], layer["bias"], [1, stride], [rows, columns, rows, columns], groups);
    }

    /// <summary>
    /// Cuts [batch, channels, samples] into whole patches, and gives what <see cref="ConvolutionStem"/> makes of them:
    /// [batch, filters, channels * patches, steps].
    /// </summary>
    public static Value Stem(this Value windows, Weights stem, int patchSamples, int stride, int groups)
    {
        var patch = windows.Graph.Integers(patchSamples);
        var maps = windows.Slice(2, windows.Graph.Integers(0), windows.Length(2) / patch * patch).Reshape(0, 1, -1, patchSamples);
        for (var layer = 1; layer <= 3; layer++)
        {
            maps = maps.ConvolveGrid(stem.Of($"conv{layer}"), layer == 1 ? stride : 1);
            maps = maps.GroupNorm(stem.Of($"norm{layer}"), groups).Gelu();
        }

        return maps;
    }

    /// <summary>Adds to [batch, channels, steps, width] the rows of two tables, and chains the channels.</summary>
    public static Value AddPlaces(this Value grid, Tensor ofChannels, Tensor ofTimes)
    {
        var graph = grid.Graph;
        var times = graph.Constant(ofTimes).Slice(0, graph.Integers(0), grid.Length(2));
        return (grid + graph.Constant(ofChannels.unsqueeze(1)) + times).Reshape(0, -1, ofTimes.shape[1]);
    }
}
