using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders.Bendr;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Losses;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Bendr;

/// <summary>
/// BENDR (Kostas et al. 2021; as in Chien et al. 2022, section 3.2 and figure 1A): the context of a masked token picks out its
/// own features. <see cref="BendrLoss"/> gives the formula.
/// </summary>
internal sealed class BendrTask(BendrOptions options, BendrEncoder network) : PretextTask(options, network)
{
    private readonly Linear narrow = nn.Linear(network.ContextWidth, network.Filters);
    private readonly Parameter? blank = options.MaskWithNoise
        ? null
        : nn.Parameter(randn(network.Filters).div_(Math.Sqrt(network.Filters)));
    private readonly BandPowerHead? bandPower =
        options.BandPowerWeight > 0 ? new BandPowerHead(network.ContextWidth, network.Channels) : null;

    public override bool LooksAcrossBatch => false;

    private BendrEncoder Network => (BendrEncoder)Encoder;

    public override Tensor[] Forward(Batch batch)
    {
        var features = Network.Convolve(batch.Signals);

        // The values stay as they are, and only the gradient that reaches the convolutions is scaled.
        features = (features * options.GradientScale) + (features.detach() * (1 - options.GradientScale));

        var tokens = (int)features.shape[1];
        var spans = batch.Random.PerSample().SelectMany(sample => Spans(tokens, sample)).ToArray();
        var masked = tensor(spans, device: features.device).view(-1, tokens);
        var filler = blank ?? batch.Random.Normal(features.shape[1..]) / Math.Sqrt(features.shape[2]);
        var hidden = where(masked.unsqueeze(2), filler, features);
        var context = Network.Contextualize(hidden);
        var offsets = batch.Random.Integers(1, Math.Max(1, tokens - 1), tokens, options.Negatives);
        Tensor[] outputs = [narrow.call(context), features, masked, offsets];
        return bandPower is null ? outputs : [.. outputs, bandPower.Errors(context, batch)];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step)
    {
        var contrast = BendrLoss
            .Compute(context: outputs[0], features: outputs[1], masked: outputs[2], offsets: outputs[3], options)
            .mean();
        return bandPower is null ? contrast : contrast + (options.BandPowerWeight * outputs[4].mean());
    }

    // With the second term, the loss of a collapsed network depends on the data.
    public override double? CollapsedLoss(int batchSize) => bandPower is null ? Math.Log(options.Negatives + 1) : null;

    private bool[] Spans(int tokens, RandomSource random)
    {
        var masked = new bool[tokens];
        if (options.SingleSpan)
        {
            masked.AsSpan(random.Next(tokens - options.Span + 1), options.Span).Fill(true);
            return masked;
        }

        // Spans may overlap; a window that gets none is drawn again.
        while (!masked.Contains(true))
        {
            foreach (var start in Enumerable.Range(0, tokens).Where(_ => random.Uniform() < options.StartProbability))
            {
                masked.AsSpan(start, Math.Min(options.Span, tokens - start)).Fill(true);
            }
        }

        return masked;
    }
}
