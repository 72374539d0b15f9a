using EegFoundation.Encoders.SeqClr;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Heads;

/// <summary>The networks between an embedding and a loss. One in a field of a task is trained and disposed with it.</summary>
public static class ProjectionHeads
{
    /// <summary>Two layers with ReLU between them (Chen et al. 2020). MoCo v2 and ContraWR use the same.</summary>
    public static Sequential SimClr(int inputs, int hidden, int outputs) => Mlp([inputs, hidden, outputs], batchNorm: false);

    /// <summary>Two layers with batch norm and ReLU between them (Grill et al. 2020).</summary>
    public static Sequential Byol(int inputs, int hidden, int outputs, bool batchNorm = true) =>
        Mlp([inputs, hidden, outputs], batchNorm);

    /// <summary>Three layers, each followed by batch norm (Chen and He 2021).</summary>
    public static Sequential SimSiam(int inputs, int hidden, int outputs) =>
        nn.Sequential(Mlp([inputs, hidden, hidden, outputs], batchNorm: true), nn.BatchNorm1d(outputs));

    /// <summary>
    /// Bidirectional LSTMs at three rates, then two layers (Mohsenvand et al. 2020). It takes tokens,
    /// <c>[batch, tokens, inputs]</c>.
    /// </summary>
    public static nn.Module<Tensor, Tensor> SeqClr(int inputs, int hidden, int outputs) =>
        new LstmProjector(inputs, hidden, outputs);

    /// <summary>Linear layers from each width to the next, with ReLU between them, after batch norm if asked.</summary>
    public static Sequential Mlp(IReadOnlyList<int> widths, bool batchNorm)
    {
        List<nn.Module<Tensor, Tensor>> layers = [nn.Linear(widths[0], widths[1])];
        for (var layer = 1; layer < widths.Count - 1; layer++)
        {
            if (batchNorm)
            {
                layers.Add(nn.BatchNorm1d(widths[layer]));
            }

            layers.Add(nn.ReLU());
            layers.Add(nn.Linear(widths[layer], widths[layer + 1]));
        }

        return nn.Sequential(layers);
    }
}
