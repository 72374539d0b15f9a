using EegFoundation.Encoders.PublishedBiot;
using EegFoundation.Onnx.Graphs;
using static TorchSharp.torch;

namespace EegFoundation.Onnx.Encoders;

internal sealed class PublishedBiotGraph(PublishedBiotEncoder biot) : EncoderGraph(biot)
{
    public override (Value Embedding, Value Tokens) Encode(Value windows)
    {
        var embedding = Weights.Of("embedding");
        var tokens = windows
            .Magnitudes(biot.Settings.FrameSamples, biot.Settings.HopSamples, taper: false)
            .Linear(embedding.Of("projection"))
            .AddPlaces(embedding["channels"].index_select(0, tensor(biot.Rows)), embedding["positions"][0]);
        for (var index = 0; index < biot.FeatureLayer; index++)
        {
            var layer = Weights.Of($"layers.{index}");
            tokens += Attend(tokens.LayerNorm(layer.Of("norm1")), layer);
            tokens += tokens.LayerNorm(layer.Of("norm2")).FeedForward(layer.Of("mlp"));
        }

        return (tokens.Mean(1), tokens);
    }

    private Value Attend(Value tokens, Weights layer)
    {
        var stacked = cat([layer["query.weight"], layer["key.weight"], layer["value.weight"]]);
        var (queries, keys, values) = tokens.Linear(stacked, null).SplitHeads(biot.Shape.Heads, biot.Width);
        return AttentionLayers
            .Kernel(queries, keys, values, biot.Width / biot.Shape.Heads)
            .JoinHeads(biot.Width)
            .Linear(layer.Of("output"));
    }
}
