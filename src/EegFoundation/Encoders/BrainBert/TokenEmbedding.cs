using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.BrainBert;

/// <summary>
/// Turns windows into a picture with no learned weights, which is what gets masked and rebuilt, and that into tokens.
/// </summary>
internal abstract class TokenEmbedding() : nn.Module(nameof(TokenEmbedding))
{
    /// <summary>The length of a token.</summary>
    public abstract int Features { get; }

    public abstract int MinSamples { get; }

    public virtual bool IsSpectrum => false;

    /// <summary>[batch, planes, frequencies or channels, time], cut to a whole number of tokens.</summary>
    public abstract Tensor Picture(Tensor windows);

    /// <summary>[batch, tokens, features]</summary>
    public abstract Tensor Tokens(Tensor picture);

    /// <summary>A network from the encoder's tokens back to the picture.</summary>
    public abstract nn.Module<Tensor, Tensor> CreateDecoder(int width);

    protected static Tensor CutToMultiple(Tensor picture, int columns) =>
        picture.narrow(-1, 0, picture.shape[^1] / columns * columns);

    /// <summary>BrainBERT's head.</summary>
    protected static Sequential TwoLayers(int width, int outputs) =>
        nn.Sequential(nn.Linear(width, width), nn.GELU(), nn.LayerNorm(width), nn.Linear(width, outputs));

    /// <summary>[batch, planes, rows, time] to [batch, tokens, features], in order of time.</summary>
    protected static Tensor ToPatches(Tensor picture, int height, int columns) =>
        picture.unflatten(3, -1, columns).unflatten(2, -1, height).permute(0, 4, 2, 1, 3, 5).flatten(3).flatten(1, 2);

    protected static Tensor FromPatches(Tensor tokens, (int Planes, int Height, int Columns) patch, int rows) =>
        tokens
            .reshape(tokens.shape[0], -1, rows / patch.Height, patch.Planes, patch.Height, patch.Columns)
            .permute(0, 3, 2, 4, 1, 5)
            .flatten(4)
            .flatten(2, 3);

    /// <summary>A step of a decoder that has no weights.</summary>
    protected sealed class Reshaping(Func<Tensor, Tensor> change) : nn.Module<Tensor, Tensor>(nameof(Reshaping))
    {
        public override Tensor forward(Tensor input) => change(input);
    }
}
