using EegFoundation.Encoders.Layers;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Dino;

internal sealed class DinoHead : nn.Module
{
    public const string PrototypesName = nameof(prototypes);
    private readonly Sequential layers;
    private readonly Parameter prototypes;

    public DinoHead(int width, DinoOptions options)
        : base(nameof(DinoHead))
    {
        var hidden = options.HiddenWidth;
        layers = nn.Sequential(
            new Dense(width, hidden),
            nn.GELU(),
            new Dense(hidden, hidden),
            nn.GELU(),
            new Dense(hidden, options.BottleneckWidth));

        // DINO truncates at ±2, which this deviation never reaches; TorchSharp's trunc_normal_ gives nearly constant weights.
        layers.Initialize(weight => nn.init.normal_(weight, 0, 0.02));

        prototypes = nn.Parameter(
            randn(options.Prototypes, options.BottleneckWidth).div_(Math.Sqrt(3 * options.BottleneckWidth)));
        RegisterComponents();
    }

    /// <summary>[..., width] to unit vectors, [..., bottleneck].</summary>
    public Tensor Project(Tensor embeddings) => layers.call(embeddings).UnitRows();

    /// <summary>The cosine with each prototype: [..., prototypes].</summary>
    public Tensor Logits(Tensor projections) => projections.matmul(prototypes.UnitRows().t());
}
