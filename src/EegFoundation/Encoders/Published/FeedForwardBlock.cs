using EegFoundation.Kernels;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Published;

/// <summary>Two linear layers with GELU between them, and dropout after each.</summary>
internal sealed class FeedForwardBlock : nn.Module<Tensor, Tensor>
{
    private readonly Dense fc1;
    private readonly Dense fc2;
    private readonly double dropout;

    public FeedForwardBlock(PublishedShape shape, double dropout)
        : base(nameof(FeedForwardBlock))
    {
        fc1 = new Dense(shape.Width, shape.FeedForward);
        fc2 = new Dense(shape.FeedForward, shape.Width);
        this.dropout = dropout;
        RegisterComponents();
    }

    public override Tensor forward(Tensor tokens)
    {
        var rate = training ? dropout : 0;
        return HashedDropout.Apply(fc2.call(GeluDropout.Apply(fc1.call(tokens), rate)), rate);
    }
}
