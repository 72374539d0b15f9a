using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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

    public bool HoldsAnnotations => Label.ToUpperInvariant() is "EDF ANNOTATIONS" or "BDF ANNOTATIONS";

    public int ByteCount => SamplesPerRecord * SampleBytes;

    /// <summary>The same signal as its stored integers, which float32 holds exactly.</summary>
    public EdfSignal Uncalibrated => this with { Shift = 0, Gain = 1 };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        if (SampleBytes == 3)
        {
            for (var sample = 0; sample < values.Length; sample++)
            {
                var at = 3 * sample;
                values[sample] = (float)(((bytes[at] | (bytes[at + 1] << 8) | ((sbyte)bytes[at + 2] << 16)) + Shift) * Gain);
            }
            return;
        }

        var stored = MemoryMarshal.Cast<byte, short>(bytes);
        var (shift, gain, i) = (new Vector<float>((float)Shift), (float)Gain, 0);
        for (; BitConverter.IsLittleEndian && i <= values.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            Vector.Widen(new Vector<short>(stored[i..]), out var low, out var high);
            ((Vector.ConvertToSingle(low) + shift) * gain).CopyTo(values[i..]);
            ((Vector.ConvertToSingle(high) + shift) * gain).CopyTo(values[(i + Vector<int>.Count)..]);
        }
        for (; i < values.Length; i++)
        {
            values[i] = (BinaryPrimitives.ReadInt16LittleEndian(bytes[(i * sizeof(short))..]) + (float)Shift) * gain;
        }
    }
}
