using EegFoundation.Kernels;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>A standard transformer layer, as PyTorch's <c>TransformerEncoderLayer</c> computes it, on packed sequences.</summary>
internal sealed class TransformerLayer : nn.Module
{
    private readonly TransformerShape shape;
    private readonly Dense qkv;
    private readonly Dense output;
    private readonly Dense expand;
    private readonly Dense contract;
    private readonly LayerNorm? attentionNorm;
    private readonly LayerNorm? feedForwardNorm;
    private readonly Parameter? projections;

    public TransformerLayer(TransformerShape shape)
        : base(nameof(TransformerLayer))
    {
        this.shape = shape;
        qkv = new Dense(shape.Width, 3 * shape.Width, hasBias: shape.Attention != AttentionKind.Kernel);
        projections =
            shape.Attention == AttentionKind.Linformer
                ? nn.Parameter(randn(2, shape.Projection.Rows, shape.Projection.Tokens).div_(Math.Sqrt(shape.Projection.Tokens)))
                : null;
        output = new Dense(shape.Width, shape.Width);
        expand = new Dense(shape.Width, shape.FeedForward);
        contract = new Dense(shape.FeedForward, shape.Width);
        if (shape.Norm != NormPlacement.None)
        {
            attentionNorm = nn.LayerNorm(shape.Width);
            feedForwardNorm = nn.LayerNorm(shape.Width);
        }

        qkv.Initialize(weight => nn.init.xavier_uniform_(weight));
        nn.init.zeros_(output.Bias!);
        RegisterComponents();
    }

    private double DropoutRate => training ? shape.Dropout : 0;

    /// <summary>[tokens, width] to the same.</summary>
    public Tensor Forward(Tensor tokens, PackedSequences sequences)
    {
        using var scope = NewDisposeScope();
        var attended = sequences.Attend(qkv.call(Before(attentionNorm, tokens)), shape.Heads, Attend);
        return Finish(tokens, attended).MoveToOuterDisposeScope();
    }

    /// <summary>
    /// The output at each sequence's first token alone: [tokens, width] to [sequences, width]. With one query, no token needs a
    /// key or a value: the key weights are applied to the query, and the value weights to the tokens' weighted mean.
    /// </summary>
    public Tensor ForwardFirst(Tensor tokens, PackedSequences sequences)
    {
        if (shape.Attention != AttentionKind.Softmax)
        {
            return Forward(tokens, sequences).index_select(0, sequences.FirstTokens);
        }

        using var scope = NewDisposeScope();
        var first = tokens.index_select(0, sequences.FirstTokens);
        var weights = qkv.Weight.reshape(3, shape.Heads, -1, shape.Width).unbind(); // each [heads, head width, width]
        var biases = qkv.Bias!.reshape(3, shape.Heads, 1, -1).unbind(); // the keys' bias shifts all scores alike, and drops out
        var queries = Before(attentionNorm, first).matmul(weights[0].transpose(1, 2)) + biases[0]; // [heads, sequences, head width]
        queries = (queries / Math.Sqrt(queries.shape[^1])).bmm(weights[1]).transpose(0, 1);
        var (means, totals) = sequences.WeightedMeans(queries, Before(attentionNorm, tokens), DropoutRate);
        var attended = means.transpose(0, 1).bmm(weights[2].transpose(1, 2)) + (totals.transpose(0, 1) * biases[2]);
        return Finish(first, attended.transpose(0, 1).flatten(1)).MoveToOuterDisposeScope();
    }

    /// <summary>The weights before dropout: [sequences, length, width] to [sequences, heads, length, length].</summary>
    public Tensor AttentionWeights(Tensor tokens)
    {
        var parts = qkv.call(Before(attentionNorm, tokens)).unflatten(2, 3, shape.Heads, -1).unbind(2);
        var (queries, keys) = (parts[0].transpose(1, 2), parts[1].transpose(1, 2));
        return shape.Attention switch
        {
            AttentionKind.Linformer => Attention.LinformerWeights(queries, keys, projections!),
            AttentionKind.Kernel => Attention.KernelWeights(queries, keys),
            _ => Attention.SoftmaxWeights(queries, keys),
        };
    }

    private Tensor Attend(Tensor queries, Tensor keys, Tensor values, Tensor? mask) =>
        shape.Attention switch
        {
            AttentionKind.Linformer => Attention.Linformer(queries, keys, values, mask, DropoutRate, projections!),
            AttentionKind.Kernel => Attention.Kernel(queries, keys, values, mask),
            _ => Attention.Softmax(queries, keys, values, mask, DropoutRate),
        };

    private Tensor Finish(Tensor tokens, Tensor attended)
    {
        tokens = After(attentionNorm, tokens + HashedDropout.Apply(output.call(attended), DropoutRate));
        var hidden = expand.call(Before(feedForwardNorm, tokens));

        // BIOT's layers drop out only after attention.
        var rate = shape.Attention == AttentionKind.Kernel ? 0 : DropoutRate;
        hidden = shape.Activation == Activation.Gelu
            ? GeluDropout.Apply(hidden, rate)
            : HashedDropout.Apply(hidden.relu_(), rate);
        return After(feedForwardNorm, tokens + HashedDropout.Apply(contract.call(hidden), rate));
    }

    private Tensor Before(LayerNorm? norm, Tensor tokens) => shape.Norm == NormPlacement.Pre ? norm!.call(tokens) : tokens;

    private Tensor After(LayerNorm? norm, Tensor tokens) => shape.Norm == NormPlacement.Post ? norm!.call(tokens) : tokens;
}
