using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks.Losses;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Contrastive;

/// <summary>
/// The contrastive task of the Beacon Biosignals thesis (section 6.1.1, figure 12): two masked views under symmetric InfoNCE. The
/// optional spectrum target is ours. <see cref="InfoNceLoss"/> gives the formula.
/// </summary>
internal sealed class ContrastiveTask : TwoViewTask
{
    private readonly ContrastiveOptions options;
    private readonly SpectrumTarget spectrum;
    private readonly Sequential head;
    private readonly Linear? spectrumHead;

    public ContrastiveTask(ContrastiveOptions options, Encoder encoder)
        : base(options, encoder)
    {
        this.options = options;
        spectrum = new SpectrumTarget(encoder.Input.RateHz, (int)Math.Round(options.WindowS * encoder.Input.RateHz));
        head = nn.Sequential(nn.Linear(encoder.Width, encoder.Width), nn.GELU(), nn.Linear(encoder.Width, encoder.Width));
        spectrumHead = options.SpectrumWeight > 0 ? nn.Linear(encoder.Width, spectrum.Bands) : null;
    }

    // Both views' projections; with a spectrum target, then both views' predicted spectra, and their true ones.
    public override Tensor[] Forward(Batch batch)
    {
        var embeddings = Embed(batch, DrawViews(batch, 0, 1), Encoder);
        Tensor[] projections = [.. embeddings.Select(head.call)];
        if (spectrumHead is null)
        {
            return projections;
        }

        Tensor TrueSpectrum(int view) => spectrum.Of(ChannelOf(batch, view).Signals);
        return [.. projections, .. embeddings.Select(spectrumHead.call), TrueSpectrum(0), TrueSpectrum(1)];
    }

    public override Tensor Loss(Tensor[] outputs, TrainingStep step)
    {
        var contrast = InfoNceLoss.Symmetric(outputs[0], outputs[1], options.Temperature);
        return spectrumHead is null
            ? contrast
            : contrast + (options.SpectrumWeight * SpectrumTarget.Error(cat(outputs[2..4]), cat(outputs[4..6])));
    }

    // Constant predictions leave about all of the spectrum's variance unexplained.
    public override double? CollapsedLoss(int batchSize) => Math.Log(batchSize) + options.SpectrumWeight;
}
