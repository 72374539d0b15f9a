using EegFoundation.Encoders.Published;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Kernels;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.CBraMod;

/// <summary>Ordinary attention within each stripe of [batch, stripes, tokens, width].</summary>
internal sealed class StripeAttention : nn.Module<Tensor, Tensor>
{
    private readonly int heads;
    private readonly double dropout;
    private readonly Dense qkv;
    private readonly Dense output;

    public StripeAttention(int width, int heads, double dropout)
        : base(nameof(StripeAttention))
    {
        this.heads = heads;
        this.dropout = dropout;
        qkv = new Dense(width, 3 * width);
        output = new Dense(width, width);
        RegisterComponents();
    }

    public override Tensor forward(Tensor stripes)
    {
        var (queries, keys, values) = Project(stripes);
        var attended = Attention.Softmax(queries, keys, values, null, training ? dropout : 0);
        return output.call(attended.JoinHeads()).unflatten(0, stripes.shape[..2]);
    }

    /// <summary>[batch, stripes, heads, attending, attended].</summary>
    public Tensor Weights(Tensor stripes)
    {
        var (queries, keys, _) = Project(stripes);
        return Attention.SoftmaxWeights(queries, keys).unflatten(0, stripes.shape[..2]);
    }

    private (Tensor Queries, Tensor Keys, Tensor Values) Project(Tensor stripes)
    {
        var parts = qkv.call(stripes.flatten(0, 1).contiguous()).chunk(3, 2);
        return (parts[0].SplitHeads(heads), parts[1].SplitHeads(heads), parts[2].SplitHeads(heads));
    }
}
