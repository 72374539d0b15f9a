using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace EegFoundation.Recordings.Wfdb;

/// <summary>A file of frames, each with one or more samples of each of its signals in turn.</summary>
internal sealed class WfdbSignalFile
{
    private const int MatHeaderBytes = 128;

    private readonly SourceFile file;
    private readonly int bits, frameSamples;
    private readonly long offset;
    private readonly int[] places;

    public WfdbSignalFile(SourceFile file, List<WfdbSignal> signals)
    {
        (this.file, Signals, bits, offset) = (file, signals, signals[0].Bits, signals[0].ByteOffset);
        if (signals.Sum(signal => (long)signal.SamplesPerFrame) > WfdbSignal.MostSamplesPerFrame)
        {
            throw file.Error($"its header gives it frames of more than {WfdbSignal.MostSamplesPerFrame} samples");
        }
        if (offset < MatHeaderBytes && file.Length >= MatHeaderBytes && file.Read(0, 7).AsSpan().SequenceEqual("MATLAB "u8))
        {
            throw file.Error($"it was saved in a later MATLAB format than the version 4 that its header describes");
        }

        places = new int[signals.Count];
        foreach (var (index, signal) in signals.Index())
        {
            places[index] = frameSamples;
            frameSamples += signal.SamplesPerFrame;
        }
        StoredFrames = Math.Max(0, file.Length - offset) * 8 / bits / frameSamples;
    }

    public IReadOnlyList<WfdbSignal> Signals { get; }

    public long StoredFrames { get; }

    /// <summary>Whether the signal's first stored sample is the one that the header gives, if it gives one.</summary>
    public bool StartsAsStated(int index)
    {
        var signal = Signals[index];
        if (signal.InitialValue == 0 || signal.Skew > 0 || StoredFrames == 0)
        {
            return true;
        }
        var (start, lead) = Locate(places[index]);
        return Stored(file.Read(start, BytesOf(lead + 1)), 0, lead, bits) == signal.InitialValue;
    }

    /// <summary>Invalid samples are NaN, as are those that a skew moves past the record's <paramref name="frames"/>.</summary>
    public void Read(int index, long first, Span<float> destination, long frames)
    {
        var perFrame = Signals[index].SamplesPerFrame;
        first += Signals[index].Skew * perFrame;
        var present = (int)Math.Clamp((frames * perFrame) - first, 0, destination.Length);
        destination[present..].Fill(float.NaN);

        var (frame, skipped) = Math.DivRem(first, perFrame);
        if (skipped == 0 && present % perFrame == 0)
        {
            ReadFrames(index, frame, destination[..present]);
        }
        else if (present > 0)
        {
            var length = (int)((skipped + present + perFrame - 1) / perFrame * perFrame);
            var whole = ArrayPool<float>.Shared.Rent(length);
            ReadFrames(index, frame, whole.AsSpan(0, length));
            whole.AsSpan((int)skipped, present).CopyTo(destination);
            ArrayPool<float>.Shared.Return(whole);
        }
    }

    private void ReadFrames(int index, long firstFrame, Span<float> destination)
    {
        // Format 212 packs samples in pairs, so frames of an odd size repeat their layout only every second time.
        var period = bits == 12 && frameSamples % 2 == 1 ? 2 : 1;
        var signal = Signals[index];
        var (perFrame, stride) = (signal.SamplesPerFrame, BytesOf(period * frameSamples));
        var frames = destination.Length / perFrame;
        for (var phase = 0; phase < Math.Min(period, frames); phase++)
        {
            var (start, lead) = Locate(((firstFrame + phase) * frameSamples) + places[index]);
            var (done, slices) = (phase, (frames - phase + period - 1) / period);
            foreach (var (bytes, count) in file.Blocks(start, BytesOf(lead + perFrame), stride, slices))
            {
                for (var sample = 0; sample < perFrame; sample++)
                {
                    var values = destination.Slice((done * perFrame) + sample, ((count - 1) * period * perFrame) + 1);
                    Decode(signal, bytes.Span, stride, lead + sample, values, period * perFrame);
                }
                done += count * period;
            }
        }
    }

    // The byte at which a sample or its pair starts, and how many samples of that pair come before it.
    private (long Start, int Lead) Locate(long sample)
    {
        var lead = bits == 12 ? (int)(sample % 2) : 0;
        return (offset + ((sample - lead) * bits / 8), lead);
    }

    private int BytesOf(int samples) => ((samples * bits) + 7) / 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Decode(WfdbSignal signal, ReadOnlySpan<byte> bytes, int stride, int sample, Span<float> values, int step)
    {
        var (bits, baseline, scale) = (signal.Bits, (double)signal.Baseline, 1 / signal.Gain);
        if (bits == 16 && step == 1)
        {
            var decoder = new SampleDecoder(SampleType.Int16, Shift: -baseline, Gain: scale) { MarksInvalid = true };
            decoder.Decode(bytes[(2 * sample)..], stride, values);
            return;
        }

        // The lowest number of each format marks a sample as invalid.
        var invalid = -1 << (bits - 1);
        for (int place = 0, start = 0; place < values.Length; place += step, start += stride)
        {
            var stored = Stored(bytes, start, sample, bits);
            values[place] = stored == invalid ? float.NaN : (float)((stored - baseline) * scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Stored(ReadOnlySpan<byte> bytes, int start, int sample, int bits)
    {
        var at = start + ((sample * bits) >> 3);
        return bits switch
        {
            16 => BinaryPrimitives.ReadInt16LittleEndian(bytes.Slice(at, 2)),

            // The byte between a pair's low bytes holds the top four bits of both, the first sample's in its lower half.
            12 when (sample & 1) == 0 => ((sbyte)(bytes[at + 1] << 4) << 4) | bytes[at],
            12 => ((sbyte)(bytes[at] & 0xF0) << 4) | bytes[at + 1],
            24 => ((sbyte)bytes[at + 2] << 16) | (bytes[at + 1] << 8) | bytes[at],
            32 => BinaryPrimitives.ReadInt32LittleEndian(bytes.Slice(at, 4)),
            _ => bytes[at] - 128,
        };
    }
}
