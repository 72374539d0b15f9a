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
        var piece = encoder.Input.Samples;
        if (!encoder.HasFixedLength || samples == piece)
        {
            (embeddings, tokens) = network.Encode(signals);
            return;
        }

        // A longer window gets the mean over evenly spread pieces. No classifier can have been trained on its tokens.
        var count = (samples + piece - 1) / piece;
        var starts = Enumerable.Range(0, count).Select(index => (long)index * (samples - piece) / (count - 1));
        (embeddings, tokens) = network.Encode(Value.Join(0, [.. starts.Select(start => signals.Slice(2, start, start + piece))]));
        embeddings = embeddings.Reshape(count, -1, encoder.Width).Mean(0);
    }

    /// <summary>[batch, width]</summary>
    public Value Embedding() => OverChannels(embeddings, encoder.Width);

    /// <summary>[batch, channels, width]</summary>
    public Value ChannelEmbeddings() => ByWindow(embeddings, encoder.Width);

    /// <summary>[batch, tokens, token width]</summary>
    public Value Tokens() => ByWindow(tokens, encoder.TokenWidth);

    /// <summary>[batch, token width], from which a network that was trained on sequences labels each window.</summary>
    public Value MeanToken() => OverChannels(tokens.Mean(1), encoder.TokenWidth);

    private Value ByWindow(Value rows, int width) => rows.Reshape(windows.Length(0), windows.Graph.Integers(-1, width));

    private Value OverChannels(Value rows, int width) =>
        !encoder.Options.TakesOneChannel ? rows
        : encoder.Options.ChannelPooling == ChannelPooling.Join ? rows.Reshape(-1, encoder.JoinedChannels() * width)
        : ByWindow(rows, width).Mean(1);
}
