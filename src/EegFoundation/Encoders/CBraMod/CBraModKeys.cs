using EegFoundation.Encoders.Published;

namespace EegFoundation.Encoders.CBraMod;

/// <summary>The keys of the authors' checkpoints. Every tensor keeps its shape.</summary>
internal static class CBraModKeys
{
    private static readonly KeyMap Map = new(
        ("patch_embedding.proj_in.0.*", "embedding.stem.conv1.*"),
        ("patch_embedding.proj_in.1.*", "embedding.stem.norm1.*"),
        ("patch_embedding.proj_in.3.*", "embedding.stem.conv2.*"),
        ("patch_embedding.proj_in.4.*", "embedding.stem.norm2.*"),
        ("patch_embedding.proj_in.6.*", "embedding.stem.conv3.*"),
        ("patch_embedding.proj_in.7.*", "embedding.stem.norm3.*"),
        ("patch_embedding.spectral_proj.0.*", "embedding.spectral.*"),
        ("patch_embedding.positional_encoding.0.*", "embedding.positions.*"),
        ("encoder.layers.#.norm1.*", "layers.#.norm1.*"),
        ("encoder.layers.#.self_attn_s.in_proj_*", "layers.#.spatial.qkv.*"),
        ("encoder.layers.#.self_attn_s.out_proj.*", "layers.#.spatial.output.*"),
        ("encoder.layers.#.self_attn_t.in_proj_*", "layers.#.temporal.qkv.*"),
        ("encoder.layers.#.self_attn_t.out_proj.*", "layers.#.temporal.output.*"),
        ("encoder.layers.#.norm2.*", "layers.#.norm2.*"),
        ("encoder.layers.#.linear1.*", "layers.#.mlp.fc1.*"),
        ("encoder.layers.#.linear2.*", "layers.#.mlp.fc2.*"));

    /// <summary>Our name for the tensor; null if it is unused or unknown.</summary>
    public static string? Ours(string key) => Map.Ours(key);

    /// <summary>The zeros of a masked patch and the layer that rebuilds patches serve pretraining alone.</summary>
    public static bool IsUnused(string key) => key is "patch_embedding.mask_encoding" or "proj_out.0.weight" or "proj_out.0.bias";
}
