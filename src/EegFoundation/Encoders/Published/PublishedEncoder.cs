using static TorchSharp.torch;

namespace EegFoundation.Encoders.Published;

/// <summary>An encoder with a token for each channel at each step of time: all of the first channel's, then the next's.</summary>
internal abstract class PublishedEncoder(PublishedEncoderOptions options, SignalShape input) : Encoder(options, input)
{
    public PublishedShape Shape { get; } = options.Shape;

    /// <summary>The layer after which features are taken.</summary>
    public int FeatureLayer { get; } = options.FeatureLayer ?? options.Shape.Layers;

    public sealed override int Width => Shape.Width;

    public sealed override int Depth => Shape.Layers;

    internal sealed override int TokensAtATime => Channels;

    /// <summary>The tokens of one channel.</summary>
    public abstract int Steps(int samples);

    public sealed override int MaskableTokens(int samples) => Channels * Steps(samples);

    public sealed override Tensor TokensOverTime(Tensor windows) => Tokens(windows).unflatten(1, Channels, -1).mean([1]);
}
