using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace EegFoundation.Recordings.Edf;

/// <summary>A signal's place in each data record, and its calibration: a value is (stored + Shift) × Gain.</summary>
internal sealed record EdfSignal(string Label, string Unit, int SamplesPerRecord, int ByteOffset, float Shift = 0, float Gain = 1)
{
    public const int SampleBytes = sizeof(short);
    public const string AnnotationLabel = "EDF Annotations";

    public bool HoldsAnnotations => Label.Equals(AnnotationLabel, StringComparison.OrdinalIgnoreCase);

    public int ByteCount => SamplesPerRecord * SampleBytes;

    public void Decode(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        var stored = MemoryMarshal.Cast<byte, short>(bytes);
        var (shift, i) = (new Vector<float>(Shift), 0);
        for (; BitConverter.IsLittleEndian && i <= values.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            Vector.Widen(new Vector<short>(stored[i..]), out var low, out var high);
            ((Vector.ConvertToSingle(low) + shift) * Gain).CopyTo(values[i..]);
            ((Vector.ConvertToSingle(high) + shift) * Gain).CopyTo(values[(i + Vector<int>.Count)..]);
        }

        for (; i < values.Length; i++)
        {
            values[i] = (BinaryPrimitives.ReadInt16LittleEndian(bytes[(i * SampleBytes)..]) + Shift) * Gain;
        }
    }
}
