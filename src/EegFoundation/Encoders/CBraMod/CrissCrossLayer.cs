using EegFoundation.Encoders.Published;
using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.CBraMod;

/// <summary>
/// CBraMod's criss-cross layer (Wang et al. 2025): a pre-norm transformer layer on a grid, [batch, channels, patches, width]. The
/// first half of the features attends across the channels of one time, and the second across the patches of one channel.
/// </summary>
internal sealed class CrissCrossLayer : nn.Module<Tensor, Tensor>
{
    private readonly double dropout;
    private readonly LayerNorm norm1;
    private readonly StripeAttention spatial;
    private readonly StripeAttention temporal;
    private readonly LayerNorm norm2;
    private readonly FeedForwardBlock mlp;

    public CrissCrossLayer(PublishedShape shape, double dropout)
        : base(nameof(CrissCrossLayer))
    {
        this.dropout = dropout;
        norm1 = nn.LayerNorm(shape.Width);
        spatial = new StripeAttention(shape.Width / 2, shape.Heads / 2, dropout);
        temporal = new StripeAttention(shape.Width / 2, shape.Heads / 2, dropout);
        norm2 = nn.LayerNorm(shape.Width);
        mlp = new FeedForwardBlock(shape, dropout);
        RegisterComponents();
    }

    public override Tensor forward(Tensor grid)
    {
        using var scope = NewDisposeScope();
        var halves = norm1.call(grid).chunk(2, 3);
        var acrossChannels = spatial.call(halves[0].transpose(1, 2)).transpose(1, 2);
        var acrossTime = temporal.call(halves[1]);
        var mixed = grid + HashedDropout.Apply(cat([acrossChannels, acrossTime], 3), training ? dropout : 0);
        return (mixed + mlp.call(norm2.call(mixed))).MoveToOuterDisposeScope();
    }

    /// <summary>[batch, heads, tokens, tokens], the spatial heads first. A weight outside a head's stripe is 0.</summary>
    public Tensor AttentionWeights(Tensor grid)
    {
        var halves = norm1.call(grid).chunk(2, 3);
        Tensor Same(int axis) => eye(grid.shape[axis], dtype: grid.dtype, device: grid.device);

        // Channel c at patch p attends to channel d at patch q.
        var acrossChannels = einsum("bphcd,pq->bhcpdq", spatial.Weights(halves[0].transpose(1, 2)), Same(2));
        var acrossTime = einsum("bchpq,cd->bhcpdq", temporal.Weights(halves[1]), Same(1));
        return cat([acrossChannels, acrossTime], 1).flatten(4, 5).flatten(2, 3);
    }
}
