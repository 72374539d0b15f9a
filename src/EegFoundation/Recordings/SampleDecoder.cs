using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EegFoundation.Recordings;

/// <summary>Turns stored numbers into values: (stored + Shift) × Gain, computed in doubles.</summary>
internal readonly record struct SampleDecoder(SampleType Type, bool BigEndian = false, double Shift = 0, double Gain = 1)
{
    public int Bytes =>
        Type switch
        {
            SampleType.Int8 or SampleType.UInt8 => 1,
            SampleType.Int16 or SampleType.UInt16 => 2,
            SampleType.Int24 or SampleType.UInt24 => 3,
            SampleType.Int32 or SampleType.UInt32 or SampleType.Float32 => 4,
            _ => 8,
        };

    /// <summary>Fills <paramref name="values"/> from numbers that start <paramref name="stride"/> bytes apart.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, int stride, Span<float> values)
    {
        if (values.IsEmpty)
        {
            return;
        }

        bytes = bytes[..checked(((values.Length - 1) * stride) + Bytes)];
        switch (Type)
        {
            case SampleType.Int8: Decode<sbyte>(bytes, stride, values); break;
            case SampleType.UInt8: Decode<byte>(bytes, stride, values); break;
            case SampleType.Int16: Decode<short>(bytes, stride, values); break;
            case SampleType.UInt16: Decode<ushort>(bytes, stride, values); break;
            case SampleType.Int32: Decode<int>(bytes, stride, values); break;
            case SampleType.UInt32: Decode<uint>(bytes, stride, values); break;
            case SampleType.Int64: Decode<long>(bytes, stride, values); break;
            case SampleType.UInt64: Decode<ulong>(bytes, stride, values); break;
            case SampleType.Float32: Decode<float>(bytes, stride, values); break;
            case SampleType.Float64: Decode<double>(bytes, stride, values); break;
            default: DecodeThreeBytes(bytes, stride, values); break;
        }
    }

    // The caller has checked the bounds.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode<T>(ReadOnlySpan<byte> bytes, int stride, Span<float> values)
        where T : unmanaged, INumberBase<T>
    {
        ref var first = ref MemoryMarshal.GetReference(bytes);
        var (shift, gain, isSwapped) = (Shift, Gain, BigEndian == BitConverter.IsLittleEndian);
        for (var i = 0; i < values.Length; i++)
        {
            var stored = Unsafe.ReadUnaligned<T>(ref Unsafe.Add(ref first, (nint)i * stride));
            values[i] = (float)((double.CreateTruncating(isSwapped ? Swapped(stored) : stored) + shift) * gain);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodeThreeBytes(ReadOnlySpan<byte> bytes, int stride, Span<float> values)
    {
        var (lowest, highest) = BigEndian ? (2, 0) : (0, 2);
        for (var i = 0; i < values.Length; i++)
        {
            var number = bytes.Slice(i * stride, 3);
            int top = Type == SampleType.Int24 ? (sbyte)number[highest] : number[highest];
            values[i] = (float)(((number[lowest] | (number[1] << 8) | (top << 16)) + Shift) * Gain);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Swapped<T>(T stored)
        where T : unmanaged =>
        Unsafe.SizeOf<T>() switch
        {
            2 => Unsafe.BitCast<ushort, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, ushort>(stored))),
            4 => Unsafe.BitCast<uint, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, uint>(stored))),
            8 => Unsafe.BitCast<ulong, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, ulong>(stored))),
            _ => stored,
        };
}
