using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>A standard transformer layer, as PyTorch's <c>TransformerEncoderLayer</c> computes it, on packed sequences.</summary>
internal sealed class TransformerLayer : nn.Module
{
    private readonly TransformerShape shape;
    private readonly Linear qkv;
    private readonly Linear output;
    private readonly Linear expand;
    private readonly Linear contract;
    private readonly LayerNorm? attentionNorm;
    private readonly LayerNorm? feedForwardNorm;

    public TransformerLayer(TransformerShape shape)
        : base(nameof(TransformerLayer))
    {
        this.shape = shape;
        qkv = nn.Linear(shape.Width, 3 * shape.Width);
        output = nn.Linear(shape.Width, shape.Width);
        expand = nn.Linear(shape.Width, shape.FeedForward);
        contract = nn.Linear(shape.FeedForward, shape.Width);
        if (shape.Norm != NormPlacement.None)
        {
            (attentionNorm, feedForwardNorm) = (nn.LayerNorm(shape.Width), nn.LayerNorm(shape.Width));
        }

        nn.init.xavier_uniform_(qkv.weight!);
        nn.init.zeros_(qkv.bias!);
        nn.init.zeros_(output.bias!);
        RegisterComponents();
    }

    private double DropoutRate => training ? shape.Dropout : 0;

    /// <summary>[tokens, width] to the same.</summary>
    public Tensor Forward(Tensor tokens, PackedSequences sequences)
    {
        using var scope = NewDisposeScope();
        var attended = sequences.Attend(qkv.call(Before(attentionNorm, tokens)), shape.Heads, DropoutRate);
        return Finish(tokens, attended).MoveToOuterDisposeScope();
    }

    /// <summary>The output at each sequence's first token alone: [tokens, width] to [sequences, width].</summary>
    public Tensor ForwardFirst(Tensor tokens, PackedSequences sequences)
    {
        using var scope = NewDisposeScope();
        var normed = Before(attentionNorm, tokens);
        long[] sizes = [shape.Width, 2 * shape.Width];
        var (weights, biases) = (qkv.weight!.split(sizes), qkv.bias!.split(sizes));
        var queries = nn.functional.linear(normed.index_select(0, sequences.FirstTokens), weights[0], biases[0]);
        var attended = sequences.AttendOnce(queries, nn.functional.linear(normed, weights[1], biases[1]), shape.Heads, DropoutRate);
        return Finish(tokens.index_select(0, sequences.FirstTokens), attended).MoveToOuterDisposeScope();
    }

    private Tensor Finish(Tensor tokens, Tensor attended)
    {
        tokens = After(attentionNorm, tokens + Drop(output.call(attended)));
        var hidden = expand.call(Before(feedForwardNorm, tokens));
        hidden = shape.Activation == Activation.Gelu ? nn.functional.gelu(hidden) : hidden.relu_();
        return After(feedForwardNorm, tokens + Drop(contract.call(Drop(hidden))));
    }

    private Tensor Drop(Tensor values) => DropoutRate > 0 ? nn.functional.dropout(values, DropoutRate) : values;

    private Tensor Before(LayerNorm? norm, Tensor tokens) => shape.Norm == NormPlacement.Pre ? norm!.call(tokens) : tokens;

    private Tensor After(LayerNorm? norm, Tensor tokens) => shape.Norm == NormPlacement.Post ? norm!.call(tokens) : tokens;
}
