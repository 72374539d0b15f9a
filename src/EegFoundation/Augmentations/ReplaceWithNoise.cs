using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// U-Sleep's two augmentations (Perslev et al. 2021): standard normal noise in place of one stretch, log-uniform from 0.1% to 33%
/// of the window, and in place of half the channels, rounded down.
/// </summary>
public sealed record ReplaceWithNoise : Augmentation
{
    /// <summary>The chance of each of the two; 0.1 by default.</summary>
    [Range(0, 1d)]
    public double Probability { get; init; } = 0.1;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var random = batch.Random;
        var channels = batch.Signals.shape[1];
        var samples = batch.Signals.shape[2];
        var length = random.Uniform(Math.Log(0.001), Math.Log(0.33), 1, 1).exp() * samples;
        var sinceStart = arange(samples, device: batch.Signals.device) - (random.Uniform(0, 1, 1, 1) * (samples - length));
        var stretch = sinceStart.ge(0) & sinceStart.lt(length) & random.Uniform(0, 1, 1, 1).lt(Probability);
        var dropped = random.Uniform(0, 1, channels, 1).argsort(1).lt(channels / 2) & random.Uniform(0, 1, 1, 1).lt(Probability);
        return where(stretch | dropped, random.Normal(channels, samples), batch.Signals);
    }
}
