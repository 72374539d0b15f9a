using System.CommandLine;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Benchmarks.Accuracy;

/// <summary>Writes the two whole nights as other amplifiers would have recorded them, for <c>accuracy --retest</c>.</summary>
internal static class Amplifiers
{
    // Sizes are shares of the night's interquartile range.
    private static readonly Amplifier[] All =
    [
        new("noisy", Noise: 0.08),
        new("lines", Low: 25, Order: 4, LinesHz: [18.5, 31], LineAmplitude: 0.06),
        new("ac-coupled", High: 0.53, Low: 35, Order: 1),
    ];

    public static Command Command()
    {
        var (data, output) = (new Argument<string>("DATA"), new Argument<string>("OUT"));
        var command = new Command("amplifiers", "Writes the two whole nights under other filters and noise.") { data, output };
        command.SetAction(parsed =>
        {
            foreach (var (amplifier, fold) in All.SelectMany(_ => Protocol.ByName["two-nights"], (each, fold) => (each, fold)))
            {
                Write(amplifier, Path.Combine(parsed.GetRequiredValue(data), fold.Test), parsed.GetRequiredValue(output));
            }
        });
        return command;
    }

    private static void Write(Amplifier amplifier, string night, string output)
    {
        using var source = Recording.Open($"{night}-PSG.edf");
        var channel = source.Channels[0];
        float[] samples = [.. amplifier.Record(source.Read(0), channel.RateHz).Select(value => (float)value)];
        using var changed = Recording.FromArrays(
            [samples], channel.RateHz, [channel.Label], channel.Unit, start: source.Start, segments: source.Segments);
        var target =
            Path.Combine(Directory.CreateDirectory(Path.Combine(output, amplifier.Name)).FullName, Path.GetFileName(night));
        EdfWriter.Write($"{target}-PSG.edf", changed);
        File.WriteAllBytes($"{target}-Hypnogram.edf", File.ReadAllBytes($"{night}-Hypnogram.edf"));
    }

    /// <summary>A causal Butterworth filter between two edges in Hz, then steady lines and white noise.</summary>
    private sealed record Amplifier(
        string Name,
        double? High = null,
        double? Low = null,
        int Order = 1,
        double[]? LinesHz = null,
        double LineAmplitude = 0,
        double Noise = 0)
    {
        public IEnumerable<double> Record(float[] samples, double rateHz)
        {
            var (sorted, random) = (samples.Order().ToArray(), new RandomSource(0));
            var range = sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4];
            var signal = Array.ConvertAll(samples, value => (double)value);
            foreach (var section in (High ?? Low) is null ? [] : FilterDesign.BandPass(rateHz, High, Low, Order).Sections)
            {
                Filter(signal, section);
            }

            double Lines(int index) => LinesHz?.Sum(hz => Math.Sin(2 * Math.PI * hz * index / rateHz)) ?? 0;
            return signal.Select((value, index) =>
                value + (range * ((LineAmplitude * Lines(index)) + (Noise * random.Normal()))));
        }

        private static void Filter(double[] signal, Biquad section)
        {
            double first = 0, second = 0;
            foreach (ref var value in signal.AsSpan())
            {
                var input = value;
                value = (section.B0 * input) + first;
                first = (section.B1 * input) - (section.A1 * value) + second;
                second = (section.B2 * input) - (section.A2 * value);
            }
        }
    }
}
