using EegFoundation.Encoders;
using EegFoundation.Onnx.Graphs;

namespace EegFoundation.Onnx.Encoders;

internal sealed class EegNetGraph(Encoder encoder) : EncoderGraph(encoder)
{
    private const double NormEpsilon = 1e-3;

    public override (Value Embedding, Value Tokens) Encode(Value windows)
    {
        var layers = Weights.Of("layers");
        var filtered = Finish(TemporalThenSpatial(windows, layers.Of("0")), layers.Of("1"), pool: 4);
        var separable = filtered.ConvolveSame(layers.Of("2"), groups: Encoder.TokenWidth).ConvolveSame(layers.Of("3"));
        var tokens = Finish(separable, layers.Of("4"), pool: 8).Permute(0, 2, 1);
        return (tokens.Reshape(0, Encoder.Width), tokens);
    }

    public override Value Head(Value features, Weights head) => features.Linear(head.Of("layer"));

    private static Value TemporalThenSpatial(Value windows, Weights filter)
    {
        var (temporal, spatial) = (filter["temporal.weight"], filter["spatial"]); // spatial is [filters, depth, channels]
        var (filters, kernel) = ((int)temporal.shape[0], temporal.shape[3]);
        return windows
            .Unsqueeze(1)
            .Convolve(temporal, null, [1, 1], [0, (kernel - 1) / 2, 0, kernel / 2])
            .BatchNorm(filter.Of("norm"), NormEpsilon)
            .Convolve(spatial.reshape(-1, 1, spatial.shape[2], 1), null, [1, 1], [0, 0, 0, 0], groups: filters)
            .Squeeze(2);
    }

    private static Value Finish(Value input, Weights block, int pool) =>
        input.BatchNorm(block.Of("0"), NormEpsilon).Elu().Pool("AveragePool", pool);
}
