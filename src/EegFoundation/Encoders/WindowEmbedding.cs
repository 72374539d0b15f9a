using static TorchSharp.torch;

namespace EegFoundation.Encoders;

/// <summary>Fits whole labelled windows, of any length and with all their channels, to what an encoder takes.</summary>
internal static class WindowEmbedding
{
    /// <summary>The length of what <see cref="EmbedWhole"/> gives.</summary>
    public static int WholeWidth(this Encoder encoder) =>
        encoder.Width
        * (encoder.Options is { TakesOneChannel: true, ChannelPooling: ChannelPooling.Join } ? encoder.Input.Montage!.Count : 1);

    public static void CheckWhole(this Encoder encoder, int samples) =>
        encoder.CheckLength(encoder.HasFixedLength ? Math.Min(samples, encoder.Input.Samples) : samples, "data.labels.window_s");

    /// <summary>[batch, channels, samples] to [batch, width].</summary>
    public static Tensor EmbedWhole(this Encoder encoder, Tensor windows)
    {
        if (!encoder.Options.TakesOneChannel)
        {
            return EmbedAnyLength(encoder, windows);
        }

        var byChannel = EmbedAnyLength(encoder, windows.flatten(0, 1).unsqueeze(1))
            .reshape(windows.shape[0], windows.shape[1], -1);
        return encoder.Options.ChannelPooling == ChannelPooling.Join ? byChannel.flatten(1) : byChannel.mean([1]);
    }

    // An encoder of fixed length gives the mean over the fewest evenly spread pieces that cover the window.
    private static Tensor EmbedAnyLength(Encoder encoder, Tensor windows)
    {
        var (samples, piece) = (windows.shape[^1], encoder.Input.Samples);
        if (!encoder.HasFixedLength || samples == piece)
        {
            return encoder.Embed(windows);
        }

        var count = (int)((samples + piece - 1) / piece);
        var pieces = Enumerable
            .Range(0, count)
            .Select(index => windows.narrow(-1, index * (samples - piece) / (count - 1), piece));
        return stack(encoder.EmbedAll([.. pieces])).mean([0]);
    }
}
