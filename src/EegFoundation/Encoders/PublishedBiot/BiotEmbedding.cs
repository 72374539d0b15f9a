using EegFoundation.Encoders.Transformer;
using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.PublishedBiot;

/// <summary>BIOT's "sentence": each frame's spectrum, projected, plus its channel's embedding and its place in time.</summary>
internal sealed class BiotEmbedding : nn.Module<Tensor, Tensor>
{
    private readonly PublishedBiotOptions options;
    private readonly long[] rows;
    private readonly Dense projection;
    private readonly Parameter channels;
    private readonly Tensor positions;

    public BiotEmbedding(PublishedBiotOptions options, long[] rows)
        : base(nameof(BiotEmbedding))
    {
        this.options = options;
        this.rows = rows;
        var width = options.Shape.Width;
        projection = new Dense((options.FrameSamples / 2) + 1, width);
        channels = nn.Parameter(randn(options.ChannelRows ?? options.Table.Count, width));
        positions = PositionCode.Sinusoidal(options.TimeRows, width, CPU).contiguous().unsqueeze(0);
        RegisterComponents();
    }

    /// <summary>[batch, channels, samples] to [batch, channels * frames, width].</summary>
    public override Tensor forward(Tensor windows)
    {
        using var scope = NewDisposeScope();
        var frames = windows.unfold(2, options.FrameSamples, options.HopSamples); // with no taper
        var segments = projection.call(fft.rfft(frames).abs());
        var ofChannel = channels.index_select(0, tensor(rows, device: windows.device)).unsqueeze(1);
        var ofTime = positions.narrow(1, 0, frames.shape[2]);
        var tokens = (segments + ofChannel + ofTime).flatten(1, 2);
        return HashedDropout.Apply(tokens, training ? options.TokenDropout : 0).MoveToOuterDisposeScope();
    }
}
