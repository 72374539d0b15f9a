using EegFoundation.Encoders.Published;
using EegFoundation.Encoders.Transformer;

namespace EegFoundation.Encoders.Labram;

/// <summary>
/// The keys of the authors' checkpoints, without "student.". Every tensor keeps its shape. The final norm is their "norm" for
/// the class token and their "fc_norm" for the mean; a pretraining checkpoint has no "fc_norm", and it stays as it is built.
/// </summary>
internal static class LabramKeys
{
    private static readonly KeyMap Map = new(
        ("cls_token", "embedding.cls"),
        ("pos_embed", "embedding.channels"),
        ("time_embed", "embedding.times"),
        ("patch_embed.conv#.*", "embedding.stem.conv#.*"),
        ("patch_embed.norm#.*", "embedding.stem.norm#.*"),
        ("blocks.#.norm1.*", "layers.#.norm1.*"),
        ("blocks.#.attn.qkv.weight", "layers.#.qkv.weight"),
        ("blocks.#.attn.q_norm.*", "layers.#.queryNorm.*"),
        ("blocks.#.attn.k_norm.*", "layers.#.keyNorm.*"),
        ("blocks.#.attn.proj.*", "layers.#.output.*"),
        ("blocks.#.gamma_1", "layers.#.gamma1"),
        ("blocks.#.norm2.*", "layers.#.norm2.*"),
        ("blocks.#.mlp.fc1.*", "layers.#.mlp.fc1.*"),
        ("blocks.#.mlp.fc2.*", "layers.#.mlp.fc2.*"),
        ("blocks.#.gamma_2", "layers.#.gamma2"),
        ("norm.*", "norm.*"),
        ("fc_norm.*", "norm.*"));

    /// <summary>Our name for the tensor; null if it is unused or unknown.</summary>
    public static string? Ours(string key, TokenPooling pooling = TokenPooling.Mean) =>
        IsUnused(key, pooling) ? null : Map.Ours(key);

    /// <summary>What serves pretraining alone, and the final norm of the other pooling.</summary>
    public static bool IsUnused(string key, TokenPooling pooling = TokenPooling.Mean) =>
        key switch
        {
            "mask_token" or "logit_scale" or "lm_head.weight" or "lm_head.bias" => true,
            "projection_head.0.weight" or "projection_head.0.bias" => true,
            "norm.weight" or "norm.bias" => pooling == TokenPooling.Mean,
            "fc_norm.weight" or "fc_norm.bias" => pooling == TokenPooling.Cls,
            _ => false,
        };

    /// <summary>Whether a checkpoint may lack the tensor that we call <paramref name="name"/>.</summary>
    public static bool MayStayAsBuilt(string name, TokenPooling pooling = TokenPooling.Mean) =>
        pooling == TokenPooling.Mean && name is ("norm.weight" or "norm.bias");
}
