namespace EegFoundation.Onnx.Graphs;

/// <summary>The steps of attention. Queries, keys and values are [sequences, heads, tokens, head width].</summary>
internal static class AttentionLayers
{
    /// <summary>From [sequences, tokens, 3 * width], where they stand side by side.</summary>
    public static (Value Queries, Value Keys, Value Values) SplitHeads(this Value stacked, int heads, int width)
    {
        var parts = stacked.Reshape(0, 0, 3, heads, width / heads).Permute(2, 0, 3, 1, 4);
        return (parts.At(0, 0), parts.At(0, 1), parts.At(0, 2));
    }

    /// <summary>To [sequences, tokens, width].</summary>
    public static Value JoinHeads(this Value attended, int width) => attended.Permute(0, 2, 1, 3).Reshape(0, 0, width);

    public static Value Softmax(Value queries, Value keys, Value values, int headWidth) =>
        (queries * (1 / Math.Sqrt(headWidth))).MatMul(keys.Permute(0, 1, 3, 2)).Softmax().MatMul(values);

    /// <summary>BIOT's linear attention.</summary>
    public static Value Kernel(Value queries, Value keys, Value values, int headWidth) =>
        (queries.Softmax() * (1 / Math.Sqrt(headWidth))).MatMul(keys.Permute(0, 1, 3, 2).Softmax().MatMul(values));
}
