using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Simulation;

/// <summary>A transient event: its value in µV at each phase from 0 to 1 of its duration.</summary>
internal readonly record struct Waveform(double DurationS, Func<double, double> At)
{
    public static Waveform Spindle(RandomSource random, Sleeper sleeper)
    {
        var hz = sleeper.SpindleHz + (0.35 * random.Normal());
        return Burst(random.Uniform(0.7, 2), hz, sleeper.SpindleGain * random.Uniform(14, 34), Math.Sin);
    }

    /// <summary>A sharp negative wave, then a slower positive one.</summary>
    public static Waveform KComplex(RandomSource random)
    {
        var size = random.Uniform(70, 130);
        return new(random.Uniform(1, 1.6), phase => size * ((0.55 * Bump(phase, 0.3, 1)) - Bump(phase, 0.05, 0.45)));
    }

    public static Waveform SlowWaves(RandomSource random, Sleeper sleeper)
    {
        var hz = random.Uniform(0.6, 1.8);
        return Burst(random.Uniform(2, 4) / hz, hz, sleeper.SlowWaveGain * random.Uniform(35, 85), Skewed);
    }

    public static Waveform VertexWave(RandomSource random)
    {
        var size = random.Uniform(35, 70);
        return new(random.Uniform(0.35, 0.5), phase => size * ((0.3 * Bump(phase, 0, 1)) - (1.3 * Bump(phase, 0.28, 0.72))));
    }

    public static Waveform SawtoothWaves(RandomSource random) =>
        Burst(random.Uniform(1.5, 3.5), random.Uniform(2.5, 4.5), random.Uniform(15, 30), Skewed);

    public static Waveform Blink(RandomSource random)
    {
        var size = random.Uniform(70, 160);
        return new(random.Uniform(0.3, 0.5), phase => size * Bump(phase, 0, 1));
    }

    public static Waveform SlowEyeMovement(RandomSource random) =>
        Burst(random.Uniform(5, 10), random.Uniform(0.15, 0.35), random.Uniform(30, 80), Math.Sin);

    public static Waveform RapidEyeMovement(RandomSource random) =>
        Step(random.Uniform(0.8, 1.8), riseS: 0.08, EitherSign(random) * random.Uniform(60, 160));

    public static Waveform ElectrodePop(RandomSource random) =>
        Step(random.Uniform(0.5, 2), riseS: 0.01, EitherSign(random) * random.Uniform(80, 300));

    /// <summary>A swaying baseline under a burst of muscle noise.</summary>
    public static Waveform Movement(RandomSource random)
    {
        var sway = Burst(random.Uniform(2, 7), random.Uniform(0.3, 1.2), random.Uniform(40, 220), Math.Sin);
        var muscle = random.Uniform(10, 40);
        return sway with { At = phase => sway.At(phase) + (muscle * Bump(phase, 0, 1) * random.Normal()) };
    }

    private static Waveform Burst(double durationS, double hz, double size, Func<double, double> carrier) =>
        new(durationS, phase => size * Math.Sin(Math.PI * phase) * carrier(Math.Tau * hz * durationS * phase));

    /// <summary>A step as an AC-coupled amplifier shows it.</summary>
    private static Waveform Step(double durationS, double riseS, double size) =>
        new(durationS, phase => size * Math.Min(1, phase * durationS / riseS) * Math.Pow(1 - phase, 3));

    private static double Bump(double phase, double from, double to) =>
        Math.Pow(Math.Sin(Math.PI * Math.Clamp((phase - from) / (to - from), 0, 1)), 2);

    private static double Skewed(double angle) => Math.Sin(angle + (0.6 * Math.Sin(angle)));

    private static int EitherSign(RandomSource random) => (2 * random.Next(2)) - 1;
}
