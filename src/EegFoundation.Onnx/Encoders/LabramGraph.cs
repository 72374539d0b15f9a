using EegFoundation.Encoders.Labram;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Onnx.Graphs;
using static TorchSharp.torch;

namespace EegFoundation.Onnx.Encoders;

internal sealed class LabramGraph(LabramEncoder labram) : EncoderGraph(labram)
{
    public override (Value Embedding, Value Tokens) Encode(Value windows)
    {
        var tokens = EmbedPatches(windows, Weights.Of("embedding"));
        for (var index = 0; index < labram.FeatureLayer; index++)
        {
            var layer = Weights.Of($"layers.{index}");
            tokens += Attend(Norm(tokens, layer.Of("norm1")), layer) * windows.Graph.Constant(layer["gamma1"]);
            tokens += Norm(tokens, layer.Of("norm2")).FeedForward(layer.Of("mlp")) * windows.Graph.Constant(layer["gamma2"]);
        }

        var patches = tokens.Slice(1, 1);
        var pooled = labram.Settings.Pooling == TokenPooling.Cls ? tokens.At(1, 0) : patches.Mean(1);
        return (Norm(pooled, Weights.Of("norm")), Norm(patches, Weights.Of("norm")));
    }

    private static Value Norm(Value input, Weights norm) => input.LayerNorm(norm, LabramEncoder.NormEpsilon);

    private Value EmbedPatches(Value windows, Weights embedding)
    {
        var channels = embedding["channels"][0];
        return windows
            .Stem(embedding.Of("stem"), labram.PatchSamples, LabramOptions.StemStride, LabramOptions.StemGroups)
            .Permute(0, 2, 3, 1)
            .Reshape(0, labram.Channels, -1, labram.Width)
            .AddPlaces(channels.index_select(0, tensor(labram.Rows)), embedding["times"][0])
            .Prepend(embedding["cls"] + channels[0]);
    }

    private Value Attend(Value tokens, Weights layer)
    {
        var (queries, keys, values) = tokens.Linear(layer.Of("qkv")).SplitHeads(labram.Shape.Heads, labram.Width);
        (queries, keys) = (Norm(queries, layer.Of("queryNorm")), Norm(keys, layer.Of("keyNorm")));
        return AttentionLayers
            .Softmax(queries, keys, values, labram.Width / labram.Shape.Heads)
            .JoinHeads(labram.Width)
            .Linear(layer.Of("output"));
    }
}
