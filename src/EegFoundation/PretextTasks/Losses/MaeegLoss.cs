using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Losses;

/// <summary>MAEEG's reconstruction loss (Chien et al. 2022, section 3.2): 1 − x̂ · x / (‖x̂‖ ‖x‖).</summary>
public static class MaeegLoss
{
    /// <summary>One minus the cosine along time, averaged over channels: [batch, channels, samples] to [batch].</summary>
    public static Tensor Compute(Tensor reconstruction, Tensor signals) =>
        1 - nn.functional.cosine_similarity(reconstruction.AtLeastFloat(), signals, 2).mean([1]);
}
