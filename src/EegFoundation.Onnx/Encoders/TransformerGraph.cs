using EegFoundation.Encoders;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Onnx.Graphs;

namespace EegFoundation.Onnx.Encoders;

/// <summary>The transformer over STFT frames, for one channel or, as <c>biot</c>, for a montage.</summary>
internal sealed class TransformerGraph(Encoder encoder) : EncoderGraph(encoder)
{
    private const double SpectrumFloor = 0.01, Quantile = 0.95;

    private TransformerOptions Options => (TransformerOptions)Encoder.Options;

    private TransformerShape Shape => Options.Shape;

    public override (Value Embedding, Value Tokens) Encode(Value windows)
    {
        var depth = Options.FeatureLayer ?? Shape.Layers;
        var tokens = EmbedFrames(windows);
        tokens = Weights.Find("cls") is { } cls ? tokens.Prepend(cls) : tokens;
        for (var layer = 0; layer < depth; layer++)
        {
            tokens = Layer(tokens, Weights.Of($"layers.{layer}"));
        }

        tokens = depth == Shape.Layers && Weights.Has("norm") ? tokens.LayerNorm(Weights.Of("norm")) : tokens;
        var byChannel = tokens.Slice(1, Encoder.LeadingTokens).Reshape(0, Encoder.Channels, -1, Shape.Width);
        return (Options.Pooling == TokenPooling.Cls ? tokens.At(1, 0) : tokens.Mean(1), byChannel.Mean(1));
    }

    // Divides each channel by a quantile of its magnitude, which lies between two of the largest values.
    private static Value ScaleByQuantile(Value windows)
    {
        var fromTop = (windows.Length(2).ToFloat() + -1) * (1 - Quantile);
        var whole = fromTop.Apply("Floor");
        var largest = windows.Apply("Abs").Apply("TopK", [(whole + 2).ToInteger()]);
        var (above, below) = (largest.Slice(2, -2, -1), largest.Slice(2, -1));
        return windows / (above + ((below - above) * (fromTop - whole)) + 1e-8);
    }

    private Value EmbedFrames(Value windows)
    {
        var isOriginal = Encoder is OriginalBiotEncoder;
        var hop = Math.Max(1, (int)Math.Round(Options.HopS * Encoder.Input.RateHz));
        var spectra = (isOriginal ? ScaleByQuantile(windows) : windows).Magnitudes(Encoder.MinSamples, hop, taper: !isOriginal);
        spectra = Options.LogSpectrum ? (spectra + SpectrumFloor).Apply("Log") : spectra;

        var places = Frames.PositionCodes(spectra.Length(2), Shape.Width);
        places = Weights.Find("channels") is { } channels ? windows.Graph.Constant(channels.unsqueeze(1)) + places : places;
        return (spectra.Linear(Weights.Of("embedding")) + places).Reshape(0, -1, Shape.Width);
    }

    private Value Layer(Value tokens, Weights layer)
    {
        Value FeedForward(Value input)
        {
            var hidden = input.Linear(layer.Of("expand"));
            return (Shape.Activation == Activation.Gelu ? hidden.Gelu() : hidden.Apply("Relu")).Linear(layer.Of("contract"));
        }

        tokens = Residual(tokens, layer.Of("attentionNorm"), input => Attend(input, layer));
        return Residual(tokens, layer.Of("feedForwardNorm"), FeedForward);
    }

    private Value Residual(Value tokens, Weights norm, Func<Value, Value> block) =>
        Shape.Norm switch
        {
            NormPlacement.Pre => tokens + block(tokens.LayerNorm(norm)),
            NormPlacement.Post => (tokens + block(tokens)).LayerNorm(norm),
            _ => tokens + block(tokens),
        };

    private Value Attend(Value tokens, Weights layer)
    {
        var (queries, keys, values) = tokens.Linear(layer.Of("qkv")).SplitHeads(Shape.Heads, Shape.Width);
        if (Shape.Attention == AttentionKind.Linformer)
        {
            var count = Encoder.LeadingTokens + Encoder.MaskableTokens(Encoder.Input.Samples);
            var projections = layer["projections"].narrow(2, 0, count);
            keys = tokens.Graph.Constant(projections[0]).MatMul(keys);
            values = tokens.Graph.Constant(projections[1]).MatMul(values);
        }

        var attended = Shape.Attention == AttentionKind.Kernel
            ? AttentionLayers.Kernel(queries, keys, values, Shape.Width / Shape.Heads)
            : AttentionLayers.Softmax(queries, keys, values, Shape.Width / Shape.Heads);
        return attended.JoinHeads(Shape.Width).Linear(layer.Of("output"));
    }
}
