using EegFoundation.Encoders.CBraMod;
using EegFoundation.Onnx.Graphs;

namespace EegFoundation.Onnx.Encoders;

/// <summary>CBraMod, on a grid of [batch, channels, patches, width].</summary>
internal sealed class CBraModGraph(CBraModEncoder cbramod) : EncoderGraph(cbramod)
{
    private int Half => cbramod.Width / 2;

    public override (Value Embedding, Value Tokens) Encode(Value windows)
    {
        var grid = EmbedPatches(windows, Weights.Of("embedding"));
        for (var index = 0; index < cbramod.FeatureLayer; index++)
        {
            var layer = Weights.Of($"layers.{index}");
            var normed = grid.LayerNorm(layer.Of("norm1"));
            var acrossChannels = Attend(normed.Slice(3, 0, Half).Permute(0, 2, 1, 3), layer.Of("spatial")).Permute(0, 2, 1, 3);
            grid += Value.Join(3, acrossChannels, Attend(normed.Slice(3, Half), layer.Of("temporal")));
            grid += grid.LayerNorm(layer.Of("norm2")).FeedForward(layer.Of("mlp"));
        }

        var tokens = grid.Reshape(0, -1, cbramod.Width);
        return (tokens.Mean(1), tokens);
    }

    private Value EmbedPatches(Value windows, Weights embedding)
    {
        var patch = cbramod.PatchSamples;
        var inTime = windows
            .Stem(embedding.Of("stem"), patch, CBraModOptions.StemStride, CBraModOptions.StemGroups)
            .Permute(0, 2, 1, 3)
            .Reshape(0, cbramod.Channels, -1, cbramod.Width);
        var grid = inTime + (windows.Magnitudes(patch, patch, taper: false) * (1.0 / patch)).Linear(embedding.Of("spectral"));
        return grid + grid.Permute(0, 3, 1, 2).ConvolveGrid(embedding.Of("positions"), groups: cbramod.Width).Permute(0, 2, 3, 1);
    }

    // Within each stripe of [batch, stripes, tokens, half of the width].
    private Value Attend(Value stripes, Weights attention)
    {
        var heads = cbramod.Shape.Heads / 2;
        var sequences = stripes.Reshape(stripes.Graph.Integers(-1), stripes.Length(2), stripes.Graph.Integers(Half));
        var (queries, keys, values) = sequences.Linear(attention.Of("qkv")).SplitHeads(heads, Half);
        var attended = AttentionLayers.Softmax(queries, keys, values, Half / heads).JoinHeads(Half);
        return attended.Linear(attention.Of("output")).Reshape(stripes.Apply("Shape"));
    }
}
