namespace EegFoundation.Recordings.Gdf;

/// <summary>A GDF file. An event's text is its code in decimal, unless the file describes it.</summary>
internal sealed class GdfRecording : Recording
{
    private readonly SourceFile file;
    private readonly GdfHeader header;
    private readonly List<GdfEvent> events;
    private readonly List<string> warnings = [];

    public GdfRecording(string path, SourceFile file)
    {
        (Path, this.file) = (path, file);
        header = new GdfHeader(file, warnings);
        events = GdfEventTable.Read(file, header, warnings);
        Channels =
        [
            .. header.Signals.Select(signal =>
                new Channel(signal.Label, header.RateHz(signal), signal.Unit, signal.SamplesPerRecord * header.RecordCount)),
        ];
        Annotations = events.ConvertAll(entry => new Annotation(entry.OnsetS, entry.DurationS, TextOf(entry.Code)));
        Segments = header.RecordCount == 0 ? [] : Runs(Channels.MaxBy(channel => channel.RateHz)!);
        if (BciCompetition.Recorded(Channels))
        {
            warnings.AddRange(BciTrials.Remarks(Annotations));
        }
    }

    public override string Path { get; }

    public override DateTime? Start => header.Start;

    public override IReadOnlyList<Channel> Channels { get; }

    public override IReadOnlyList<TimeRange> Segments { get; }

    public override IReadOnlyList<Annotation> Annotations { get; }

    public override IReadOnlyList<string> Warnings => warnings;

    // The search reads the whole file, so it is kept to those that are joined from runs.
    public override IReadOnlyList<TimeRange> Excluded =>
        field ??= Segments.Count > 1 || BciCompetition.Recorded(Channels) ? FindFiller() : [];

    internal override IReadOnlyList<Channel> SitedChannels => BciCompetition.WithSites(Channels);

    internal override IReadOnlyList<Annotation> Labels =>
        BciCompetition.Recorded(Channels)
            ? BciTrials.Labels(Annotations)
            : [.. events.Zip(Annotations).SelectMany(pair => GdfCodes.AsLabels(pair.First.Code, pair.Second))];

    internal override IReadOnlyDictionary<string, string> CodeNames =>
        events.Select(entry => entry.Code).Distinct().Where(code => GdfCodes.Name(code) is not null)
            .ToDictionary(GdfCodes.Text, code => GdfCodes.Name(code)!);

    public override void Read(int channel, long firstSample, Span<float> destination)
    {
        CheckRead(channel, firstSample, destination.Length);
        Read(header.Signals[channel], firstSample, destination);
    }

    protected override void Close() => file.Dispose();

    private void Read(GdfSignal signal, long firstSample, Span<float> destination)
    {
        var (decoder, perRecord, stride) = (signal.Decoder, signal.SamplesPerRecord, header.RecordBytes);
        var sampleBytes = decoder.Bytes;
        while (!destination.IsEmpty)
        {
            // Whole records are read together; a part of one, at either end, is read alone.
            var (record, skipped) = Math.DivRem(firstSample, perRecord);
            var width = (int)Math.Min(perRecord - skipped, destination.Length);
            var count = width == perRecord ? destination.Length / perRecord : 1;
            var offset = header.DataOffset + (record * stride) + signal.ByteOffset + (skipped * sampleBytes);
            foreach (var (bytes, records) in file.Blocks(offset, width * sampleBytes, stride, count))
            {
                Decode(decoder, bytes.Span, width, destination[..(records * width)]);
                destination = destination[(records * width)..];
            }

            firstSample += count * width;
        }
    }

    private void Decode(SampleDecoder decoder, ReadOnlySpan<byte> records, int perRecord, Span<float> values)
    {
        // Most writers put one sample of each channel into a record.
        if (perRecord == 1)
        {
            decoder.Decode(records, header.RecordBytes, values);
            return;
        }

        for (var record = 0; record < values.Length / perRecord; record++)
        {
            decoder.Decode(records[(record * header.RecordBytes)..], decoder.Bytes, values.Slice(record * perRecord, perRecord));
        }
    }

    private string TextOf(int code) =>
        header.EventTexts.ElementAtOrDefault(code) is { Length: > 0 } text ? text : GdfCodes.Text(code);

    // The break before a run takes no time on the file's axis, so the runs touch.
    private List<TimeRange> Runs(Channel fastest)
    {
        var starts = events
            .Where(entry => entry.Code == GdfCodes.NewSegment)
            .Select(entry => Math.Round(entry.OnsetS * fastest.RateHz))
            .Where(sample => sample > 0 && sample < fastest.SampleCount)
            .Distinct();
        double[] bounds = [0, .. starts, fastest.SampleCount];
        return [.. bounds.Zip(bounds.Skip(1), (from, to) => new TimeRange(from / fastest.RateHz, to / fastest.RateHz))];
    }

    private List<TimeRange> FindFiller()
    {
        var perRecord = header.Signals.Max(signal => signal.SamplesPerRecord);
        var fastest = header.Signals.Where(signal => signal.SamplesPerRecord == perRecord).ToList();
        return GdfFiller.Find(
            fastest.ConvertAll(signal => signal.Uncalibrated),
            perRecord * header.RecordCount,
            header.RateHz(fastest[0]),
            Read);
    }
}
