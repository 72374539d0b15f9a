namespace EegFoundation.Recordings.Gdf;

/// <summary>Finds the missing values that BioSig puts into all channels between the runs that it joins.</summary>
internal static class GdfFiller
{
    // Fewer samples at the lower limit are rather a peak that was clipped.
    private const int LeastSamples = 10, BlockSamples = 1 << 16;

    /// <summary>The <paramref name="signals"/> have one rate, and <paramref name="read"/> gives their stored numbers.</summary>
    public static List<TimeRange> Find(
        IReadOnlyList<GdfSignal> signals,
        long sampleCount,
        double rateHz,
        Action<GdfSignal, long, Span<float>> read)
    {
        var (stretches, length) = (new List<TimeRange>(), 0L);
        void EndAt(long sample)
        {
            if (length >= LeastSamples)
            {
                stretches.Add(new((sample - length) / rateHz, sample / rateHz));
            }

            length = 0;
        }

        var (stored, isMissing) = (new float[BlockSamples], new bool[BlockSamples]);
        for (var first = 0L; first < sampleCount; first += BlockSamples)
        {
            var count = (int)Math.Min(BlockSamples, sampleCount - first);
            Array.Fill(isMissing, true);
            foreach (var signal in signals.TakeWhile(_ => isMissing.AsSpan(0, count).Contains(true)))
            {
                read(signal, first, stored.AsSpan(0, count));
                for (var i = 0; i < count; i++)
                {
                    isMissing[i] &= signal.IsMissing(stored[i]);
                }
            }

            for (var i = 0; i < count; i++)
            {
                if (isMissing[i])
                {
                    length++;
                }
                else if (length > 0)
                {
                    EndAt(first + i);
                }
            }
        }

        EndAt(sampleCount);
        return stretches;
    }
}
