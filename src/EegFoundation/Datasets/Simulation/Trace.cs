using System.Numerics.Tensors;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Simulation;

/// <summary>A signal in µV that is built up by adding noise and events. Levels and rates have one value a second.</summary>
internal sealed class Trace(int seconds, int rateHz, RandomSource random)
{
    // Uniform noise within these bounds has unit variance; filtering makes it near Gaussian.
    private static readonly double NoiseBound = Math.Sqrt(3);

    public float[] Samples { get; } = new float[seconds * rateHz];

    public void Add(Trace source, double gain) => TensorPrimitives.MultiplyAdd(source.Samples, (float)gain, Samples, Samples);

    /// <summary>Adds 1/f noise, from one-pole low-pass filters. Its level is about its density at 1 Hz, in µV/√Hz.</summary>
    public void AddBackground(double exponent, double[] level)
    {
        double[] cornersHz = [0.3, 1.5, 7.5, 37.5];
        var speeds = Array.ConvertAll(cornersHz, hz => 1 - Math.Exp(-Math.Tau * hz / rateHz));
        var weights = Array.ConvertAll(cornersHz, hz => 0.65 * Math.Pow(hz, -exponent / 2) * Math.Sqrt(rateHz / 2.0));
        var states = new double[cornersHz.Length];
        AddFiltered(level, noise =>
        {
            var sum = 0.0;
            for (var pole = 0; pole < states.Length; pole++)
            {
                states[pole] += speeds[pole] * (noise - states[pole]);
                sum += weights[pole] * states[pole];
            }

            return sum;
        });
    }

    /// <summary>Adds noise through a resonator, which waxes and wanes as a rhythm does. Its level is its RMS.</summary>
    public void AddRhythm(double centreHz, double widthHz, double[] level)
    {
        var radius2 = Math.Exp(-Math.Tau * widthHz / rateHz);
        var feedback = (1 + radius2) * Math.Cos(Math.Tau * centreHz / rateHz);
        var gain = Math.Sqrt((1 - radius2) / 2);
        double last = 0, beforeLast = 0;
        AddFiltered(level, noise =>
        {
            var next = noise + (feedback * last) - (radius2 * beforeLast);
            var output = gain * (next - beforeLast);
            (beforeLast, last) = (last, next);
            return output;
        });
    }

    public void AddEvents(double[] perMinute, Func<RandomSource, Waveform> draw)
    {
        for (var second = 0; second < seconds; second++)
        {
            if (random.Uniform(0, 60) < perMinute[second])
            {
                Add((second * rateHz) + random.Next(rateHz), draw(random));
            }
        }
    }

    /// <summary>Adds hum, unless an amplifier's anti-aliasing filter would have removed it.</summary>
    public void AddMains(double hz, double amplitude)
    {
        if (hz < rateHz / 2.0)
        {
            Add(0, new(seconds, phase => amplitude * Math.Sin(Math.Tau * hz * seconds * phase)));
        }
    }

    private void Add(int onset, Waveform waveform)
    {
        var length = (int)(waveform.DurationS * rateHz);
        for (var i = 0; i < Math.Min(length, Samples.Length - onset); i++)
        {
            Samples[onset + i] += (float)waveform.At((double)i / length);
        }
    }

    private void AddFiltered(double[] level, Func<double, double> filter)
    {
        for (var second = 0; second < seconds; second++)
        {
            var slope = (level[Math.Min(second + 1, seconds - 1)] - level[second]) / rateHz;
            var samples = Samples.AsSpan(second * rateHz, rateHz);
            for (var i = 0; i < samples.Length; i++)
            {
                samples[i] += (float)((level[second] + (slope * i)) * filter(random.Uniform(-NoiseBound, NoiseBound)));
            }
        }
    }
}
