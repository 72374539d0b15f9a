using EegFoundation.Kernels;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Heads;

/// <summary>DINO's head (Caron et al. 2021): three layers, a unit-length bottleneck, and unit-length prototypes.</summary>
public sealed class DinoProjectionHead : nn.Module
{
    /// <summary>The name of the prototypes among its parameters, for freezing them.</summary>
    public const string PrototypesName = nameof(prototypes);

    private readonly Sequential layers;
    private readonly Parameter prototypes;

    /// <summary>A head on embeddings of length <paramref name="width"/>.</summary>
    public DinoProjectionHead(int width, int hidden, int bottleneck, int prototypeCount)
        : base(nameof(DinoProjectionHead))
    {
        layers = nn.Sequential(
            new Dense(width, hidden),
            nn.GELU(),
            new Dense(hidden, hidden),
            nn.GELU(),
            new Dense(hidden, bottleneck));

        // DINO truncates at ±2, which this deviation never reaches; TorchSharp's trunc_normal_ gives nearly constant weights.
        layers.Initialize(weight => nn.init.normal_(weight, 0, 0.02));

        prototypes = nn.Parameter(randn(prototypeCount, bottleneck).div_(Math.Sqrt(3 * bottleneck)));
        RegisterComponents();
    }

    /// <summary>[..., width] to unit vectors, [..., bottleneck].</summary>
    public Tensor Project(Tensor embeddings) => layers.call(embeddings).UnitRows();

    /// <summary>The cosine with each prototype: [..., prototypes].</summary>
    public Tensor Logits(Tensor projections) => projections.matmul(prototypes.UnitRows().t());
}
