using static TorchSharp.torch;

namespace EegFoundation.Encoders.Published;

/// <summary>An encoder with a token for each channel at each step of time: all of the first channel's, then the next's.</summary>
public abstract class PublishedEncoder : Encoder
{
    private protected PublishedEncoder(PublishedEncoderOptions options, SignalShape input)
        : base(options, input)
    {
        Shape = options.Shape;
        FeatureLayer = options.FeatureLayer ?? options.Shape.Layers;
    }

    internal PublishedShape Shape { get; }

    /// <summary>The layer after which features are taken.</summary>
    internal int FeatureLayer { get; }

    /// <inheritdoc/>
    public sealed override int Width => Shape.Width;

    /// <inheritdoc/>
    public sealed override int Depth => Shape.Layers;

    internal sealed override int TokensAtATime => Channels;

    /// <summary>The tokens of one channel.</summary>
    internal abstract int Steps(int samples);

    /// <inheritdoc/>
    public sealed override int MaskableTokens(int samples) => Channels * Steps(samples);

    /// <inheritdoc/>
    public sealed override Tensor TokensOverTime(Tensor windows) => Tokens(windows).unflatten(1, Channels, -1).mean([1]);
}
