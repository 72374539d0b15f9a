using static TorchSharp.torch;

namespace EegFoundation.Encoders.Published;

/// <summary>Heads are consecutive slices of a token's features.</summary>
internal static class AttentionHeads
{
    /// <summary>[sequences, tokens, width] to [sequences, heads, tokens, head width].</summary>
    public static Tensor SplitHeads(this Tensor tokens, int heads) => tokens.unflatten(2, heads, -1).transpose(1, 2);

    /// <summary>The reverse of <see cref="SplitHeads"/>.</summary>
    public static Tensor JoinHeads(this Tensor heads) => heads.transpose(1, 2).flatten(2);
}
