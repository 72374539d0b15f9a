using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Encoders;

/// <summary>Fits whole labelled windows, of any length and with all their channels, to what an encoder takes.</summary>
internal static class WindowEmbedding
{
    /// <summary>How many of the encoder's vectors stand side by side in a whole window's.</summary>
    public static int JoinedChannels(this Encoder encoder) =>
        encoder.Options is { TakesOneChannel: true, ChannelPooling: ChannelPooling.Join } ? encoder.Input.Montage!.Count : 1;

    public static bool TakesWhole(this Encoder encoder, int samples) => encoder.Takes(Piece(encoder, samples));

    public static void CheckWhole(this Encoder encoder, int samples) =>
        encoder.CheckLength(Piece(encoder, samples), "data.labels.window_s");

    /// <summary>[batch, channels, samples] to [batch, width].</summary>
    public static Tensor EmbedWhole(this Encoder encoder, Tensor windows) =>
        OverChannels(encoder, windows, signals => EmbedAnyLength(encoder, signals));

    /// <summary>
    /// The mean of the tokens in each of <paramref name="parts"/> equal stretches: [batch, parts, token width].
    /// </summary>
    public static Tensor EmbedParts(this Encoder encoder, Tensor windows, int parts) =>
        OverChannels(encoder, windows, signals => encoder.TokensOverTime(signals).MeansOverTime(parts));

    /// <summary>[batch, tokens, width]. An encoder that takes one channel gives the tokens of each in turn.</summary>
    public static Tensor TokensOfWhole(this Encoder encoder, Tensor windows) =>
        encoder.Options.TakesOneChannel ? ByChannel(windows, encoder.Tokens).flatten(1, 2) : encoder.Tokens(windows);

    /// <summary>[batch, tokens, width], with the channels averaged or joined at each token.</summary>
    public static Tensor AlignedTokens(this Encoder encoder, Tensor windows) =>
        OverChannels(encoder, windows, encoder.TokensOverTime);

    /// <summary>For an encoder that takes one channel: [batch, channels, width].</summary>
    public static Tensor EmbedChannels(this Encoder encoder, Tensor windows) =>
        ByChannel(windows, signals => EmbedAnyLength(encoder, signals));

    // How much of a whole window the encoder gets at once.
    private static int Piece(Encoder encoder, int samples) =>
        Math.Min(samples, encoder.HasFixedLength ? encoder.Input.Samples : encoder.MaxSamples);

    private static Tensor OverChannels(Encoder encoder, Tensor windows, Func<Tensor, Tensor> embed) =>
        !encoder.Options.TakesOneChannel ? embed(windows)
        : encoder.Options.ChannelPooling == ChannelPooling.Join ? cat(ByChannel(windows, embed).unbind(1), -1)
        : ByChannel(windows, embed).mean([1]);

    private static Tensor ByChannel(Tensor windows, Func<Tensor, Tensor> embed) =>
        embed(windows.flatten(0, 1).unsqueeze(1)).unflatten(0, windows.shape[..2]);

    // A window that is too long for the encoder gives the mean over the fewest evenly spread pieces that cover it.
    private static Tensor EmbedAnyLength(Encoder encoder, Tensor windows)
    {
        var samples = windows.shape[^1];
        var piece = Piece(encoder, (int)windows.shape[^1]);
        if (samples == piece)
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
