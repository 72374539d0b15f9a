using EegFoundation.Encoders.Published;

namespace EegFoundation.Encoders.PublishedBiot;

/// <summary>The keys of the authors' checkpoints. Every tensor keeps its shape.</summary>
internal static class PublishedBiotKeys
{
    private static readonly KeyMap Map = new(
        ("patch_embedding.projection.*", "embedding.projection.*"),
        ("channel_tokens.weight", "embedding.channels"),
        ("positional_encoding.pe", "embedding.positions"),
        ("transformer.layers.layers.#.0.norm.*", "layers.#.norm1.*"),
        ("transformer.layers.layers.#.0.fn.to_q.weight", "layers.#.query.weight"),
        ("transformer.layers.layers.#.0.fn.to_k.weight", "layers.#.key.weight"),
        ("transformer.layers.layers.#.0.fn.to_v.weight", "layers.#.value.weight"),
        ("transformer.layers.layers.#.0.fn.to_out.*", "layers.#.output.*"),
        ("transformer.layers.layers.#.1.norm.*", "layers.#.norm2.*"),
        ("transformer.layers.layers.#.1.fn.fn.w1.*", "layers.#.mlp.fc1.*"),
        ("transformer.layers.layers.#.1.fn.fn.w2.*", "layers.#.mlp.fc2.*"));

    /// <summary>Our name for the tensor; null if it is unused or unknown.</summary>
    public static string? Ours(string key) => Map.Ours(key);

    /// <summary>The index merely counts the channels.</summary>
    public static bool IsUnused(string key) => key == "index";
}
