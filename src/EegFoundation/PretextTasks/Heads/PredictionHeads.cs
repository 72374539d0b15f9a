using TorchSharp.Modules;

namespace EegFoundation.PretextTasks.Heads;

/// <summary>The networks that predict one view's projection from another's.</summary>
public static class PredictionHeads
{
    /// <summary>Shaped like BYOL's projection head (Grill et al. 2020).</summary>
    public static Sequential Byol(int width, int hidden, bool batchNorm = true) =>
        ProjectionHeads.Mlp([width, hidden, width], batchNorm);

    /// <summary>Two layers around a bottleneck with batch norm (Chen and He 2021).</summary>
    public static Sequential SimSiam(int width, int bottleneck) =>
        ProjectionHeads.Mlp([width, bottleneck, width], batchNorm: true);
}
