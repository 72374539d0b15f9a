namespace EegFoundation.Recordings.Fif;

/// <summary>A measurement's description: its rate, channels and date.</summary>
internal sealed class FifInfo
{
    private const double LeastRateHz = 1e-3, MostRateHz = 1e7;

    public FifInfo(FifFile file)
    {
        var info = file.Blocks(BlockKind.MeasurementInfo).FirstOrDefault() ?? throw file.Error($"it describes no measurement");
        RateHz = file.Number(info.Find(TagKind.Rate) ?? throw file.Error($"it gives no sampling rate"));
        if (RateHz is not (>= LeastRateHz and <= MostRateHz))
        {
            throw file.Error($"its sampling rate cannot be {RateHz} Hz");
        }

        var plain = info.Tags.Where(tag => tag.Kind == TagKind.ChannelInfo).Select(tag => FifChannel.Read(file, tag)).ToList();
        var count = info.Find(TagKind.ChannelCount) is { } stated ? file.Int(stated) : plain.Count;
        var extensions = file.Blocks(BlockKind.ChannelInfo).Where(block => block.Parent == info).ToList();
        if (count == 0 || count != plain.Count || (extensions.Count > 0 && extensions.Count != count))
        {
            throw file.Error($"it has {count} channels, but describes {(count == plain.Count ? extensions.Count : plain.Count)}");
        }

        Channels = extensions.Count == 0 ? plain : [.. plain.Zip(extensions, (channel, block) => channel.Extended(file, block))];
        if (Channels.FirstOrDefault(channel => !double.IsFinite(channel.Gain)) is { } odd)
        {
            throw file.Error($"the calibration of '{odd.Name}' is not a finite number");
        }

        // The list may hold a long name or its short form.
        var list = file.Blocks(BlockKind.BadChannels).LastOrDefault(block => block.Parent == info)?.Find(TagKind.ChannelNames);
        HashSet<string> bad = list is { } names ? [.. file.Names(names)] : [];
        IsBad = [.. plain.Zip(Channels, (brief, full) => bad.Contains(brief.Name) || bad.Contains(full.Name))];
        DateS = ReadDate(file, info);
    }

    public double RateHz { get; }

    public IReadOnlyList<FifChannel> Channels { get; }

    public IReadOnlyList<bool> IsBad { get; }

    /// <summary>When the acquisition's sample 0 was taken, in seconds since 1970.</summary>
    public double? DateS { get; }

    /// <summary>Seconds since 1970, from seconds and microseconds. MNE writes impossible microseconds for "no date".</summary>
    public static double? Seconds(double[] stamp) =>
        stamp switch
        {
            [var seconds] => seconds,
            [var seconds, var microseconds] when microseconds is >= 0 and <= 1e6 => seconds + (microseconds / 1e6),
            _ => null,
        };

    public bool IsSameMeasurement(FifInfo other) =>
        RateHz == other.RateHz
        && DateS == other.DateS
        && Channels.Select(channel => channel.Name).SequenceEqual(other.Channels.Select(channel => channel.Name));

    private static double? ReadDate(FifFile file, FifBlock info)
    {
        if (info.Find(TagKind.MeasurementDate) is { } date)
        {
            var seconds = Seconds(file.Numbers(date));
            return seconds is >= int.MinValue and <= uint.MaxValue ? seconds : null;
        }

        // An identifier ends in the time at which it was made.
        var identifier =
            info.Find(TagKind.ParentBlockId)
            ?? info.Find(TagKind.BlockId)
            ?? info.Parent?.Find(TagKind.BlockId)
            ?? info.Parent?.Find(TagKind.ParentBlockId)
            ?? file.Root.Tags[0];
        var bytes = file.Bytes(identifier, 20);
        return Seconds([FifFile.Int(bytes, 12), FifFile.Int(bytes, 16)]);
    }
}
