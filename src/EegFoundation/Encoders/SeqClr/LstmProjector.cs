using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.SeqClr;

/// <summary>SeqCLR's projector and classifier: BiLSTMs at three rates, whose final states go through two layers.</summary>
internal sealed class LstmProjector : nn.Module<Tensor, Tensor>
{
    private readonly ModuleList<LSTM> branches;
    private readonly Sequential layers;

    public LstmProjector(int features, int width, int outputs)
        : base(nameof(LstmProjector))
    {
        int[] widths = [width, (width + 1) / 2, (width + 3) / 4];
        branches = nn.ModuleList([.. widths.Select(size => nn.LSTM(features, size, batchFirst: true, bidirectional: true))]);
        layers = nn.Sequential(nn.Linear(2 * widths.Sum(), widths[1]), nn.ReLU(), nn.Linear(widths[1], outputs));
        RegisterComponents();
    }

    /// <summary>
    /// Halves [batch, steps, features] in time, <paramref name="times"/> times over, by the mean of neighbours.
    /// </summary>
    public static Tensor Shorten(Tensor sequence, int times) =>
        times == 0 ? sequence : sequence.MeansOverTime(((sequence.shape[1] - 1) >> times) + 1);

    /// <summary>[batch, steps, features] to [batch, outputs].</summary>
    public override Tensor forward(Tensor input) => Autocast.Outside(input, Project);

    // In bfloat16 these LSTMs have given values that were not finite, at random.
    private Tensor Project(Tensor input) =>
        layers.call(cat([.. branches.SelectMany((branch, level) => branch.call(Shorten(input, level), null).Item2.unbind())], 1));
}
