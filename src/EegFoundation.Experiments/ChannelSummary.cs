using EegFoundation.Recordings;

namespace EegFoundation.Experiments;

/// <summary>A channel at its native rate and in its file's unit. Mean and deviation are null without a finite sample.</summary>
internal sealed record ChannelSummary(string Label, double RateHz, string Unit, long SampleCount, double? Mean, double? Std)
{
    public static ChannelSummary Of(Recording recording, int index, CancellationToken cancellation)
    {
        var channel = recording.Channels[index];
        var block = new float[Math.Min(channel.SampleCount, 1 << 18)];
        double origin = 0,
            sum = 0,
            squares = 0,
            shift = 0,
            gain = 1;
        long count = 0;
        for (long first = 0; first < channel.SampleCount; first += block.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            var samples = block.AsSpan(0, (int)Math.Min(block.Length, channel.SampleCount - first));
            (shift, gain) = recording.ReadStored(index, first, samples);
            foreach (var sample in samples)
            {
                if (float.IsFinite(sample))
                {
                    // Sums are taken about the first sample, so that a large offset costs no precision.
                    origin = count++ == 0 ? sample : origin;
                    sum += sample - origin;
                    squares += (sample - origin) * (sample - origin);
                }
            }
        }

        var (mean, std) = (
            (origin + (sum / count) + shift) * gain,
            Math.Sqrt(Math.Max(0, (squares - (sum * sum / count)) / count)) * Math.Abs(gain));
        return new ChannelSummary(
            channel.Label,
            channel.RateHz,
            channel.Unit,
            channel.SampleCount,
            count > 0 ? mean : null,
            count > 0 ? std : null);
    }
}
