using EegFoundation.Encoders.Published;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Labram;

/// <summary>A pre-norm transformer layer that normalises each head's queries and keys, and scales both of its branches.</summary>
internal sealed class LabramLayer : nn.Module<Tensor, Tensor>
{
    private const double InitialScale = 0.1;
    private readonly int heads;
    private readonly double dropout;
    private readonly LayerNorm norm1;
    private readonly Dense qkv;
    private readonly LayerNorm queryNorm;
    private readonly LayerNorm keyNorm;
    private readonly Dense output;
    private readonly Parameter gamma1;
    private readonly LayerNorm norm2;
    private readonly FeedForwardBlock mlp;
    private readonly Parameter gamma2;

    public LabramLayer(PublishedShape shape, double dropout)
        : base(nameof(LabramLayer))
    {
        heads = shape.Heads;
        this.dropout = dropout;
        norm1 = nn.LayerNorm(shape.Width, LabramEncoder.NormEpsilon);
        qkv = new Dense(shape.Width, 3 * shape.Width, hasBias: false);
        queryNorm = nn.LayerNorm(shape.Width / heads, LabramEncoder.NormEpsilon);
        keyNorm = nn.LayerNorm(shape.Width / heads, LabramEncoder.NormEpsilon);
        output = new Dense(shape.Width, shape.Width);
        gamma1 = nn.Parameter(ones(shape.Width).mul_(InitialScale));
        norm2 = nn.LayerNorm(shape.Width, LabramEncoder.NormEpsilon);
        mlp = new FeedForwardBlock(shape, dropout);
        gamma2 = nn.Parameter(ones(shape.Width).mul_(InitialScale));
        RegisterComponents();
    }

    /// <summary>[batch, tokens, width] to the same.</summary>
    public override Tensor forward(Tensor tokens)
    {
        using var scope = NewDisposeScope();
        var rate = training ? dropout : 0;
        var (queries, keys, values) = Project(tokens);
        var attended = output.call(Attention.Softmax(queries, keys, values, null, rate).JoinHeads());
        var mixed = tokens + (gamma1 * HashedDropout.Apply(attended, rate));
        return (mixed + (gamma2 * mlp.call(norm2.call(mixed)))).MoveToOuterDisposeScope();
    }

    public Tensor AttentionWeights(Tensor tokens)
    {
        var (queries, keys, _) = Project(tokens);
        return Attention.SoftmaxWeights(queries, keys);
    }

    private (Tensor Queries, Tensor Keys, Tensor Values) Project(Tensor tokens)
    {
        var parts = qkv.call(norm1.call(tokens)).chunk(3, 2);
        return (queryNorm.call(parts[0].SplitHeads(heads)), keyNorm.call(parts[1].SplitHeads(heads)), parts[2].SplitHeads(heads));
    }
}
