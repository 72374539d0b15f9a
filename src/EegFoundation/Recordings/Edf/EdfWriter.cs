using System.Numerics.Tensors;
using System.Text;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Edf;

/// <summary>Writes EDF+ files. A file appears whole or not at all, names no patient, and has an ASCII header.</summary>
public static class EdfWriter
{
    private const int BlockSamples = 1 << 18;
    private const string Unknown = "X";

    /// <summary>Writes EDF+C, or EDF+D if the recording has gaps. Each channel's range of values is stored in 16 bits.</summary>
    /// <exception cref="EegFoundationException">
    /// EDF cannot hold the recording: a value is not finite, a label is too long, or the samples fill no whole number of records.
    /// </exception>
    public static void Write(string path, Recording recording)
    {
        if (recording.Channels.Count == 0)
        {
            WriteAnnotations(path, recording.Annotations, recording.Start, Unknown, recording.TimeOfDay);
            return;
        }

        if (recording.Segments.Count == 0)
        {
            throw new EegFoundationException($"{path}: the recording has no samples to write.");
        }

        var plan = EdfRecordPlan.For(recording)
            ?? throw new EegFoundationException(
                $"{path}: the samples fill no whole number of EDF data records; cut or pad each segment to whole seconds.");
        var labels = EdfAscii.Labels(recording.Channels.Select(channel => channel.Label));
        var signals = recording.Channels.Select((channel, index) =>
            Measure(path, recording, index, plan) with { Label = labels[channel.Label] });

        // An annotation of one channel follows its label.
        var annotations = recording.Annotations.Select(note =>
            note.Text.Split("@@") is [var text, var label] && labels.TryGetValue(label, out var written)
                ? note with { Text = $"{text}@@{written}" }
                : note);
        Write(path, recording, [.. signals], plan, [.. annotations], StartOf(recording.Start, recording.TimeOfDay));
    }

    /// <summary>Writes annotations alone, such as a hypnogram; onsets count from <paramref name="start"/>.</summary>
    public static void WriteAnnotations(string path, IReadOnlyList<Annotation> annotations, DateTime? start) =>
        WriteAnnotations(path, annotations, start, Unknown);

    internal static void WriteAnnotations(
        string path,
        IReadOnlyList<Annotation> annotations,
        DateTime? start,
        string equipment,
        TimeSpan? timeOfDay = null
    ) => Write(path, null, [], new EdfRecordPlan(0, [0]), annotations, StartOf(start, timeOfDay), equipment);

    // Anonymising removes the date and keeps the time, by which viewers align annotations with their recording.
    private static EdfStart StartOf(DateTime? start, TimeSpan? timeOfDay) =>
        start is { } known
            ? new EdfStart(DateOnly.FromDateTime(known), TimeOnly.FromDateTime(known))
            : new EdfStart(null, timeOfDay is { } time ? TimeOnly.MinValue.Add(time) : null);

    private static void Write(
        string path,
        Recording? source,
        EdfOutputSignal[] signals,
        EdfRecordPlan plan,
        IReadOnlyList<Annotation> annotations,
        EdfStart start,
        string equipment = Unknown)
    {
        var lists = EncodeAnnotations(path, plan, annotations, start);
        var listSamples = (lists.Max(list => list.Length) + sizeof(short) - 1) / sizeof(short);
        EdfOutputSignal[] all = [.. signals, new(EdfSignal.AnnotationLabel, "", listSamples, -1, 1)];
        var header = EdfHeaderWriter.Build(path, start, source?.Segments.Count > 1, plan, all, equipment);
        var recordSamples = all.Sum(signal => signal.SamplesPerRecord);
        var (recordBytes, perBlock) = (recordSamples * sizeof(short), Math.Max(1, BlockSamples / recordSamples));
        var (block, values) = (new byte[perBlock * recordBytes], new float[perBlock * recordSamples]);

        AtomicFile.Write(path, stream =>
        {
            stream.Write(header);
            for (var first = 0; first < lists.Length; first += perBlock)
            {
                var (count, offset) = (Math.Min(perBlock, lists.Length - first), 0);
                Array.Clear(block);
                foreach (var (channel, signal) in signals.Index())
                {
                    var width = signal.SamplesPerRecord;
                    source!.Read(channel, (long)first * width, values.AsSpan(0, count * width));
                    for (var record = 0; record < count; record++)
                    {
                        signal.Encode(values.AsSpan(record * width, width), block.AsSpan(record * recordBytes + offset));
                    }

                    offset += width * sizeof(short);
                }

                for (var record = 0; record < count; record++)
                {
                    lists[first + record].CopyTo(block, record * recordBytes + offset);
                }

                stream.Write(block, 0, count * recordBytes);
            }
        });
    }

    private static EdfOutputSignal Measure(string path, Recording recording, int index, EdfRecordPlan plan)
    {
        var channel = recording.Channels[index];
        var (min, max, buffer) = (float.MaxValue, float.MinValue, new float[Math.Min(BlockSamples, channel.SampleCount)]);
        for (var first = 0L; first < channel.SampleCount; first += buffer.Length)
        {
            var values = buffer.AsSpan(0, (int)Math.Min(buffer.Length, channel.SampleCount - first));
            recording.Read(index, first, values);
            (min, max) = (Math.Min(min, TensorPrimitives.Min(values)), Math.Max(max, TensorPrimitives.Max(values)));
        }

        return float.IsFinite(min) && float.IsFinite(max)
            ? EdfOutputSignal.Covering(channel, checked((int)(channel.SampleCount / plan.OnsetsS.Count)), min, max)
            : throw new EegFoundationException(
                $"{path}: channel '{channel.Label}' holds NaN or infinity, which EDF cannot store.");
    }

    /// <summary>Each record's annotation bytes. They are dealt out evenly, since the fullest record sets the size.</summary>
    private static byte[][] EncodeAnnotations(
        string path,
        EdfRecordPlan plan,
        IReadOnlyList<Annotation> annotations,
        EdfStart start)
    {
        if (
            annotations.FirstOrDefault(note =>
                !AnnotationLists.CanHold(note.Text) || !double.IsFinite(note.OnsetS + note.DurationS) || note.DurationS < 0
            ) is
            { } bad)
        {
            throw new EegFoundationException(
                FormattableString.Invariant($"{path}: the annotation '{bad.Text}' at {bad.OnsetS} s cannot be stored: ")
                    + "it needs finite times, no negative duration, and a text without the bytes 0, 20 and 21.");
        }

        // The header holds whole seconds; the rest of the start is added to every onset.
        var shiftS = (start.Time?.Ticks ?? 0) % TimeSpan.TicksPerSecond / (double)TimeSpan.TicksPerSecond;
        var perRecord = (annotations.Count + plan.OnsetsS.Count - 1) / plan.OnsetsS.Count;
        Annotation[] all = [.. annotations];
        return
        [
            .. plan.OnsetsS.Select(
                (onsetS, record) =>
                    Encoding.UTF8.GetBytes(
                        AnnotationLists.FormatRecordOnset(onsetS + shiftS)
                            + string.Concat(
                                all.Skip(record * perRecord).Take(perRecord).Select(note => AnnotationLists.Format(note, shiftS)))
                    )),
        ];
    }
}
