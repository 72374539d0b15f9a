using static System.FormattableString;

namespace EegFoundation.Recordings.Fif;

/// <summary>The events of trigger channels, as MNE's <c>find_events</c> gives them: wherever a code rises.</summary>
internal static class FifTriggers
{
    // Calibration can leave a code just short of its whole number.
    private const double Slack = 1e-3;

    // Neuromag's sums of the single trigger lines, the newer first.
    private static readonly string[] Sums = ["STI101", "STI 014"];

    public static List<Annotation> Find(FifInfo info, FifSamples samples) =>
        [
            .. Channels(info)
                .SelectMany(channel => Rises(samples, channel))
                .Distinct()
                .Order()
                .Select(rise => new Annotation(rise.Sample / info.RateHz, 0, Invariant($"{rise.Code}"))),
        ];

    private static IEnumerable<int> Channels(FifInfo info)
    {
        var all = Enumerable.Range(0, info.Channels.Count).ToList();
        var sum = Sums.SelectMany(name => all.Where(index => info.Channels[index].Name == name)).Take(1).ToList();
        return sum.Count > 0
            ? sum
            : all.Where(index => info.Channels[index].Type == FifChannel.TriggerType && !info.IsBad[index]);
    }

    private static List<(long Sample, long Code)> Rises(FifSamples samples, int channel)
    {
        var (rises, block) = (new List<(long, long)>(), new float[1 << 16]);
        var (stored, origin) = (0L, samples.Stretches[0].From);
        foreach (var (from, to) in samples.Stretches)
        {
            // The code at the first sample has no onset, and a skip counts as code 0.
            var previous = from == origin ? long.MaxValue : 0;
            for (var at = from; at < to; at += block.Length)
            {
                var values = block.AsSpan(0, (int)Math.Min(block.Length, to - at));
                samples.Read(channel, stored, values);
                stored += values.Length;
                for (var i = 0; i < values.Length; i++)
                {
                    var code = (long)(Math.Abs(values[i]) + Slack);
                    if (code > previous)
                    {
                        rises.Add((at + i - origin, code));
                    }
                    previous = code;
                }
            }
        }
        return rises;
    }
}
