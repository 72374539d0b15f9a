using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Simulation;

/// <summary>What sets one simulated subject apart from another. Gains are factors near 1.</summary>
internal sealed class Sleeper(RandomSource random)
{
    public double Gain { get; } = random.Uniform(0.7, 1.4);

    /// <summary>The background's power falls as 1/f to this power.</summary>
    public double SpectralExponent { get; } = random.Uniform(1.55, 1.75);

    public double AlphaHz { get; } = random.Uniform(8.8, 11.2);

    public double AlphaGain { get; } = random.Uniform(0.75, 1.25);

    public double SpindleHz { get; } = random.Uniform(12, 14.2);

    public double SpindleGain { get; } = random.Uniform(0.85, 1.15);

    public double SlowWaveGain { get; } = random.Uniform(0.88, 1.12);

    public double MuscleGain { get; } = random.Uniform(0.8, 1.2);

    public double MainsHz { get; } = random.Next(2) == 0 ? 50 : 60;
}
