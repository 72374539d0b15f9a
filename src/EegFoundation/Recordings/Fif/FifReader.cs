namespace EegFoundation.Recordings.Fif;

/// <summary>Puts a recording together from the parts of a raw FIF file.</summary>
internal static class FifReader
{
    public static Recording Open(string path)
    {
        var laterParts = FifSplit.LaterParts(path);
        var samples = new FifSamples();
        try
        {
            var first = samples.OpenPart(path);
            var info = new FifInfo(first);
            samples.Append(first, info);
            foreach (var part in laterParts.Select(samples.OpenPart))
            {
                var own = new FifInfo(part);
                if (!own.IsSameMeasurement(info))
                {
                    throw part.Error($"it does not continue {path}, since its rate, date or channels differ");
                }
                samples.Append(part, own);
            }

            return Assemble(path, first, info, samples);
        }
        catch
        {
            samples.Dispose();
            throw;
        }
    }

    private static AssembledRecording Assemble(string path, FifFile first, FifInfo info, FifSamples samples)
    {
        var firstS = samples.Stretches[0].From / info.RateHz;
        var timeline = new FifTimeline(samples.Stretches, info.RateHz, FifAnnotations.Read(first, info, firstS));
        var channels = info.Channels.Select((channel, index) =>
            new Channel(channel.Name.Trim(), info.RateHz, channel.UnitName, samples.Count)
            {
                StatedType = channel.Type,
                IsMarkedBad = info.IsBad[index],
            });
        return new AssembledRecording(
            path,
            Start(first, info, firstS),
            [.. channels],
            timeline.Segments,
            timeline.Annotations,
            Warnings(info),
            samples.Read,
            samples)
        {
            ExcludedRanges = timeline.Excluded,
            LazyTriggers = new(() => FifTriggers.Find(info, samples)),
        };
    }

    private static DateTime? Start(FifFile file, FifInfo info, double firstS)
    {
        if (Math.Abs(firstS) > int.MaxValue)
        {
            throw file.Error($"its first sample cannot lie {firstS} s into the acquisition");
        }
        return info.DateS is { } dateS
            ? new DateTime(1970, 1, 1).AddTicks((long)Math.Round((dateS + firstS) * 1e6) * TimeSpan.TicksPerMicrosecond)
            : null;
    }

    // Writers disagree on whether the calibration includes the exponent.
    private static List<string> Warnings(FifInfo info) =>
        info.Channels.FirstOrDefault(channel => channel is { UnitExponent: not 0, UnitName: "V" }) is { } scaled
            ?
            [
                FormattableString.Invariant($"'{scaled.Name}' states a unit of 10^{scaled.UnitExponent} V, ")
                    + "but is read in volts, as MNE reads it. If that is wrong, set data.unit or data.channel_units.",
            ]
            : [];
}
