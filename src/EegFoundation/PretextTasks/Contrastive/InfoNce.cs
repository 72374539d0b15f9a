using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Contrastive;

internal static class InfoNce
{
    /// <summary>
    /// The mean cross-entropy of finding each row of <paramref name="first"/> in <paramref name="second"/>, and the reverse.
    /// </summary>
    public static Tensor Symmetric(Tensor first, Tensor second, double temperature)
    {
        var logits = first.UnitRows().matmul(second.UnitRows().t()) / temperature; // [batch, batch]
        var diagonal = arange(logits.shape[0], device: logits.device);
        return (nn.functional.cross_entropy(logits, diagonal) + nn.functional.cross_entropy(logits.t(), diagonal)) / 2;
    }
}
