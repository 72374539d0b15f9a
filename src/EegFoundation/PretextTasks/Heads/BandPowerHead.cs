using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders.Bendr;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Heads;

/// <summary>
/// A second target for the tasks on BENDR's network: from each token's context, the log amplitude in bands around that token.
/// The phase of a hidden rhythm cannot be guessed, so the best guess at its waveform is silence; its power can.
/// </summary>
public sealed class BandPowerHead : nn.Module
{
    // About a band's power in a scaled signal, so that targets lie around 0, where a new head starts.
    private const double UsualPower = 0.01;
    private const double Floor = 1e-4;
    private static readonly (int From, int Below)[] BandsHz =
        [(1, 2), (2, 4), (4, 8), (8, 12), (12, 16), (16, 22), (22, 30), (30, 40)];
    private readonly Linear predict;

    /// <summary>A head on contexts of length <paramref name="width"/>, one for every 96 samples.</summary>
    public BandPowerHead(int width, int channels)
        : base(nameof(BandPowerHead))
    {
        predict = nn.Linear(width, channels * BandsHz.Length);
        RegisterComponents();
    }

    /// <summary>
    /// [batch, channels, samples] to [batch, tokens, channels * bands], from a Hann frame of a second centred on each token.
    /// A band above the Nyquist frequency is at the floor.
    /// </summary>
    public static Tensor Target(Tensor signals, double rateHz)
    {
        var frame = Math.Max(2, (int)Math.Round(rateHz));
        var taper = hann_window(frame, device: signals.device);
        var frames = nn.functional.pad(signals, [frame / 2, (frame - 1) / 2]).unfold(2, frame, BendrEncoder.SamplesPerToken);
        var power = fft.rfft(frames * (taper / taper.sum())).abs().square(); // [batch, channels, tokens, bins of 1 Hz]
        var bands = stack(BandsHz.Select(band => power.slice(3, band.From, band.Below, 1).sum(dim: 3)), 3);
        var logAmplitudes = ((bands + Floor) / UsualPower).log() / 2;
        return logAmplitudes.transpose(1, 2).flatten(2);
    }

    /// <summary>Each window's mean squared error, [batch], from the transformer's output, [batch, tokens, width].</summary>
    public Tensor Errors(Tensor context, Batch batch) =>
        (predict.call(context) - Target(batch.Signals, batch.RateHz)).square().mean([1, 2]);
}
