namespace EegFoundation.Recordings.Edf;

/// <summary>An EDF (Kemp et al. 1992) or EDF+ (Kemp and Olivan 2003) file, or BioSemi's 24-bit form of either.</summary>
internal sealed class EdfRecording : Recording
{
    private const double MaxFirstSampleS = 1e9;

    private readonly SourceFile file;
    private readonly EdfHeader header;
    private readonly EdfTimeline timeline;
    private readonly EdfSignal[] signals;
    private readonly List<string> warnings = [];

    public EdfRecording(string path)
    {
        Path = path;
        file = new SourceFile(path);
        try
        {
            header = new EdfHeader(file, warnings);
            timeline = new EdfTimeline(file, header, warnings);
            if (Math.Abs(timeline.FirstSampleS) > MaxFirstSampleS)
            {
                throw file.Error($"the first data record cannot start at {timeline.FirstSampleS} s");
            }
        }
        catch
        {
            file.Dispose();
            throw;
        }

        signals = [.. header.Signals.Where(signal => !signal.HoldsAnnotations)];
        Channels =
        [
            .. signals.Select(signal => new Channel(
                signal.Label,
                RateHz(signal),
                signal.Unit,
                signal.SamplesPerRecord * header.RecordCount)),
        ];
    }

    public override string Path { get; }

    public override DateTime? Start =>
        header.Start.Date is { Year: > 1800 and < 9000 } date ? date.ToDateTime(TimeOnly.MinValue) + TimeOfDay : null;

    public override IReadOnlyList<Channel> Channels { get; }

    public override IReadOnlyList<TimeRange> Segments => timeline.Segments;

    public override IReadOnlyList<Annotation> Annotations => timeline.Annotations;

    public override IReadOnlyList<string> Warnings => warnings;

    public override IReadOnlyList<Annotation> Triggers =>
        field ??= Array.FindIndex(signals, signal => signal is { SampleBytes: 3, Label: "Status" or "STATUS" })
            is >= 0
                and var status
            ? StatusTriggers.Find(this, status, (first, values) => Read(signals[status].Uncalibrated, first, values))
            : [];

    internal override TimeSpan? TimeOfDay =>
        header.Start.Time?.ToTimeSpan() + TimeSpan.FromTicks((long)Math.Round(FirstSampleS * TimeSpan.TicksPerSecond));

    internal override double FirstSampleS => timeline.FirstSampleS;

    public override void Read(int channel, long firstSample, Span<float> destination)
    {
        CheckRead(channel, firstSample, destination.Length);
        Read(signals[channel], firstSample, destination);
    }

    internal override (double Shift, double Gain) ReadStored(int channel, long firstSample, Span<float> destination)
    {
        Read(signals[channel].Uncalibrated, firstSample, destination);
        return (signals[channel].Shift, signals[channel].Gain);
    }

    private void Read(EdfSignal signal, long firstSample, Span<float> destination)
    {
        var perRecord = signal.SamplesPerRecord;
        while (!destination.IsEmpty)
        {
            // Whole records are read together; a part of one, at either end, is read alone.
            var (record, skipped) = Math.DivRem(firstSample, perRecord);
            var width = (int)Math.Min(perRecord - skipped, destination.Length);
            var count = width == perRecord ? destination.Length / perRecord : 1;
            var offset = header.DataOffset + record * header.RecordBytes + signal.ByteOffset + skipped * signal.SampleBytes;
            foreach (var (bytes, records) in file.Blocks(offset, width * signal.SampleBytes, header.RecordBytes, count))
            {
                signal.Decode(bytes.Span, header.RecordBytes, width, destination[..(records * width)]);
                destination = destination[(records * width)..];
                firstSample += records * width;
            }
        }
    }

    protected override void Close() => file.Dispose();

    // Decimal division keeps a rate such as 7 samples in 0.07 s at exactly 100 Hz.
    private double RateHz(EdfSignal signal) => (double)(signal.SamplesPerRecord / (decimal)header.RecordS);
}
