using EegFoundation.Encoders;
using EegFoundation.Onnx.Graphs;

namespace EegFoundation.Onnx.Encoders;

/// <summary>The features of whole windows with all their channels, as <see cref="WindowEmbedding"/> computes them.</summary>
internal sealed class WindowGraph
{
    private readonly Encoder encoder;
    private readonly Value windows;
    private readonly Value embeddings; // a row for each signal that the encoder gets
    private readonly Value tokens;

    /// <summary><paramref name="samples"/> matters only to an encoder of fixed length.</summary>
    public WindowGraph(EncoderGraph network, Value windows, int samples)
    {
        (encoder, this.windows) = (network.Encoder, windows);
        var signals = encoder.Options.TakesOneChannel ? windows.Apply("Flatten", [], ("axis", 2)).Unsqueeze(1) : windows;
        var longest = encoder.HasFixedLength ? encoder.Input.Samples : encoder.MaxSamples;
        if (longest == int.MaxValue || (encoder.HasFixedLength && samples == longest))
        {
            (embeddings, tokens) = network.Encode(signals);
            return;
        }

        // Tokens need no mean, since no classifier can have been trained on those of a window that is too long.
        (embeddings, tokens) = network.Encode(Pieces(signals, longest));
        embeddings = embeddings.Reshape(signals.Length(0), windows.Graph.Integers(-1, encoder.Width)).Mean(1);
    }

    /// <summary>[batch, width]</summary>
    public Value Embedding() => OverChannels(embeddings, encoder.Width);

    /// <summary>[batch, channels, width]</summary>
    public Value ChannelEmbeddings() => ByWindow(embeddings, encoder.Width);

    /// <summary>[batch, tokens, token width]</summary>
    public Value Tokens() => ByWindow(tokens, encoder.TokenWidth);

    /// <summary>[batch, token width], from which a network that was trained on sequences labels each window.</summary>
    public Value MeanToken() => OverChannels(tokens.Mean(1), encoder.TokenWidth);

    // The fewest evenly spread pieces that cover each signal: [signals * pieces, channels, at most the longest].
    private Value Pieces(Value signals, int longest)
    {
        var (samples, one) = (signals.Length(2), signals.Graph.Integers(1));
        var length = samples.Apply("Min", [signals.Graph.Integers(longest)]);
        var count = (samples + length - one) / length;
        var starts = count.Range() * (samples - length) / (count - one).Apply("Max", [one]);
        var pieces = signals.Apply("Gather", [starts.Unsqueeze(1) + length.Range()], ("axis", 2));
        return pieces.Permute(0, 2, 1, 3).Reshape(signals.Graph.Integers(-1, encoder.Channels), length);
    }

    private Value ByWindow(Value rows, int width) => rows.Reshape(windows.Length(0), windows.Graph.Integers(-1, width));

    private Value OverChannels(Value rows, int width) =>
        !encoder.Options.TakesOneChannel ? rows
        : encoder.Options.ChannelPooling == ChannelPooling.Join ? rows.Reshape(-1, encoder.JoinedChannels() * width)
        : ByWindow(rows, width).Mean(1);
}
