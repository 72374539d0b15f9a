namespace EegFoundation.Evaluation.Frozen;

/// <summary>What a frozen method needs of a window.</summary>
public enum FeatureKind
{
    /// <summary>[windows, width]</summary>
    Pooled,

    /// <summary>[windows, tokens, width]</summary>
    Tokens,

    /// <summary>[windows, channels, width]</summary>
    Channels,
}
