using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EegFoundation.Kernels;

namespace EegFoundation.Recordings.Edf;

/// <summary>
/// A signal's place in each data record, and its calibration: a value is (stored + Shift) × Gain. BDF has 3 bytes a sample.
/// </summary>
internal sealed record EdfSignal(
    string Label,
    string Unit,
    int SamplesPerRecord,
    int ByteOffset,
    int SampleBytes,
    double Shift = 0,
    double Gain = 1)
{
    public const string AnnotationLabel = "EDF Annotations";
    private const int RecordsAhead = 4, MostBytesAhead = 1024;

    public bool HoldsAnnotations => Label.ToUpperInvariant() is "EDF ANNOTATIONS" or "BDF ANNOTATIONS";

    public int ByteCount => SamplesPerRecord * SampleBytes;

    /// <summary>The same signal as its stored integers, which float32 holds exactly.</summary>
    public EdfSignal Uncalibrated => this with { Shift = 0, Gain = 1 };

    /// <summary>
    /// Fills <paramref name="values"/> with <paramref name="width"/> samples from each record. The records start
    /// <paramref name="stride"/> bytes apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Decode(ReadOnlySpan<byte> bytes, int stride, int width, Span<float> values)
    {
        for (var record = 0; record < values.Length / width; record++)
        {
            var stored = bytes.Slice(record * stride, width * SampleBytes);
            if (SampleBytes == 3)
            {
                DecodeThreeBytes(stored, values.Slice(record * width, width));
                continue;
            }

            // The processor does not foresee the jumps from record to record.
            fixed (byte* start = stored)
            {
                CacheLines.Prefetch(start + (RecordsAhead * (long)stride), Math.Min(stored.Length, MostBytesAhead));
            }

            DecodeTwoBytes(stored, values.Slice(record * width, width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodeThreeBytes(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        for (var sample = 0; sample < values.Length; sample++)
        {
            var at = 3 * sample;
            values[sample] = (float)(((bytes[at] | (bytes[at + 1] << 8) | ((sbyte)bytes[at + 2] << 16)) + Shift) * Gain);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodeTwoBytes(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        var (shift, gain) = ((float)Shift, (float)Gain);
        var stored = BitConverter.IsLittleEndian ? MemoryMarshal.Cast<byte, Vector<short>>(bytes) : [];
        var decoded = MemoryMarshal.Cast<float, Vector<float>>(values);
        var (shifts, gains) = (Vector.Create(shift), Vector.Create(gain));
        for (var i = 0; i < stored.Length; i++)
        {
            decoded[2 * i] = (Vector.ConvertToSingle(Vector.WidenLower(stored[i])) + shifts) * gains;
            decoded[(2 * i) + 1] = (Vector.ConvertToSingle(Vector.WidenUpper(stored[i])) + shifts) * gains;
        }

        for (var i = stored.Length * Vector<short>.Count; i < values.Length; i++)
        {
            values[i] = (BinaryPrimitives.ReadInt16LittleEndian(bytes[(i * sizeof(short))..]) + shift) * gain;
        }
    }
}
