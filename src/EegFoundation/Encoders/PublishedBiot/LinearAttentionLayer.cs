using EegFoundation.Encoders.Published;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.PublishedBiot;

/// <summary>A pre-norm transformer layer whose attention costs time in proportion to the count of tokens.</summary>
internal sealed class LinearAttentionLayer : nn.Module
{
    private readonly int heads;
    private readonly double dropout;
    private readonly LayerNorm norm1;
    private readonly Dense query;
    private readonly Dense key;
    private readonly Dense value;
    private readonly Dense output;
    private readonly LayerNorm norm2;
    private readonly FeedForwardBlock mlp;

    public LinearAttentionLayer(PublishedShape shape, double dropout)
        : base(nameof(LinearAttentionLayer))
    {
        heads = shape.Heads;
        this.dropout = dropout;
        norm1 = nn.LayerNorm(shape.Width);
        query = new Dense(shape.Width, shape.Width, hasBias: false);
        key = new Dense(shape.Width, shape.Width, hasBias: false);
        value = new Dense(shape.Width, shape.Width, hasBias: false);
        output = new Dense(shape.Width, shape.Width);
        norm2 = nn.LayerNorm(shape.Width);
        mlp = new FeedForwardBlock(shape, dropout: 0);
        RegisterComponents();
    }

    /// <summary>[batch, tokens, width] to the same. Only tokens that are <paramref name="visible"/> are attended to.</summary>
    public Tensor Forward(Tensor tokens, Tensor? visible)
    {
        using var scope = NewDisposeScope();
        var normed = norm1.call(tokens);
        var attended = Attention.Kernel(
            query.call(normed).SplitHeads(heads),
            key.call(normed).SplitHeads(heads),
            value.call(normed).SplitHeads(heads),
            visible?.unsqueeze(1).unsqueeze(1));
        var mixed = tokens + HashedDropout.Apply(output.call(attended.JoinHeads()), training ? dropout : 0);
        return (mixed + mlp.call(norm2.call(mixed))).MoveToOuterDisposeScope();
    }

    public Tensor AttentionWeights(Tensor tokens)
    {
        var normed = norm1.call(tokens);
        return Attention.KernelWeights(query.call(normed).SplitHeads(heads), key.call(normed).SplitHeads(heads));
    }
}
