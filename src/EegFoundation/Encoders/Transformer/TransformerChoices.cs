namespace EegFoundation.Encoders.Transformer;

/// <summary>A size of the transformer.</summary>
public enum TransformerPreset
{
    /// <summary>2 layers of width 64, 4 heads, feed-forward 128: for a laptop.</summary>
    Small,

    /// <summary>4 layers of width 256, 8 heads, feed-forward 2048: the thesis's 5.3M parameters.</summary>
    Base,

    /// <summary>8 layers of width 512, 8 heads, feed-forward 2048: the thesis's 25M parameters.</summary>
    Large,
}

/// <summary>How tokens attend to one another.</summary>
public enum AttentionKind
{
    /// <summary>Every token to every other.</summary>
    Softmax,

    /// <summary>To a few learned mixtures of the tokens. It ties the encoder to its window's length.</summary>
    Linformer,

    /// <summary>BIOT's linear attention, with a softmax over each query's features and one over the keys' tokens.</summary>
    Kernel,
}

/// <summary>How a window's tokens become one vector.</summary>
public enum TokenPooling
{
    /// <summary>The output at a learned token that is put first.</summary>
    Cls,

    /// <summary>The mean of the outputs.</summary>
    Mean,
}

/// <summary>Where a transformer layer normalises.</summary>
public enum NormPlacement
{
    /// <summary>Before attention and before the feed-forward block.</summary>
    Pre,

    /// <summary>After each residual sum, as PyTorch does by default.</summary>
    Post,

    /// <summary>Nowhere.</summary>
    None,
}

/// <summary>The activation of a feed-forward block.</summary>
public enum Activation
{
    /// <summary>The exact GELU.</summary>
    Gelu,

    /// <summary>ReLU.</summary>
    Relu,
}
