using System.Numerics;

namespace EegFoundation.Recordings.Edf;

/// <summary>How a recording is cut into data records, so that no sample is dropped or invented.</summary>
internal sealed record EdfRecordPlan(double RecordS, IReadOnlyList<double> OnsetsS)
{
    /// <summary>Takes the duration nearest to 1 s that the header can state exactly and that divides every segment.</summary>
    public static EdfRecordPlan? For(Recording recording)
    {
        // A unit is the shortest time in which every channel has a whole number of samples.
        var unitCount = Gcd(recording.Channels.Select(channel => channel.SampleCount));
        var unitS = recording.Channels[0].SampleCount / unitCount / recording.Channels[0].RateHz;
        var segments = recording.Segments
            .Select(range => (range.FromS, Units: (long)Math.Round(range.DurationS / unitS))).ToList();
        var units = Divisors(Gcd(segments.Select(segment => segment.Units)))
            .Where(divisor => IsExact(divisor * unitS))
            .OrderBy(divisor => Math.Abs(Math.Log(divisor * unitS)))
            .FirstOrDefault();
        if (units == 0)
        {
            return null;
        }

        var recordS = Math.Round(units * unitS, 6);
        return new(recordS, [.. segments.SelectMany(segment =>
            Enumerable.Range(0, checked((int)(segment.Units / units))).Select(record => segment.FromS + record * recordS))]);
    }

    private static bool IsExact(double seconds) =>
        Math.Abs(Math.Round(seconds, 6) - seconds) <= 1e-12 * seconds && EdfHeaderWriter.Decimal(seconds).Length <= 8;

    private static long Gcd(IEnumerable<long> values) =>
        (long)values.Aggregate(BigInteger.Zero, (a, b) => BigInteger.GreatestCommonDivisor(a, b));

    private static IEnumerable<long> Divisors(long value) => Enumerable.Range(1, (int)Math.Sqrt(value))
        .Where(divisor => value % divisor == 0).SelectMany(divisor => new[] { divisor, value / divisor });
}
