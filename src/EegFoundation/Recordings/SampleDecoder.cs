using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EegFoundation.Recordings;

/// <summary>Turns stored numbers into values: (stored + Shift) × Gain, computed in doubles.</summary>
internal readonly record struct SampleDecoder(SampleType Type, bool BigEndian = false, double Shift = 0, double Gain = 1)
{
    /// <summary>Whether the lowest number of 16 bits marks a sample as invalid, which then is NaN.</summary>
    public bool MarksInvalid { get; init; }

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
        var isCommon = typeof(T) == typeof(short) || typeof(T) == typeof(float);
        for (var i = isCommon && Avx.IsSupported ? DecodeInFours<T>(ref first, stride, values) : 0; i < values.Length; i++)
        {
            var stored = Read<T>(ref first, (nint)i * stride, isSwapped);
            var isInvalid = MarksInvalid && int.CreateTruncating(stored) == short.MinValue;
            values[i] = isInvalid ? float.NaN : (float)((double.CreateTruncating(stored) + shift) * gain);
        }
    }

    // The same sums in vectors, for 16-bit integers and float32. Gives how many values it has filled.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DecodeInFours<T>(ref byte first, nint stride, Span<float> values)
        where T : unmanaged, INumberBase<T>
    {
        var (shift, gain, isSwapped) = (Vector256.Create(Shift), Vector256.Create(Gain), BigEndian);
        var invalid = Vector128.Create(MarksInvalid ? short.MinValue : int.MinValue);
        var fours = MemoryMarshal.Cast<float, Vector128<float>>(values);
        nint at = 0;
        foreach (ref var four in fours)
        {
            T a = Read<T>(ref first, at, isSwapped), b = Read<T>(ref first, at + stride, isSwapped);
            T c = Read<T>(ref first, at + (2 * stride), isSwapped), d = Read<T>(ref first, at + (3 * stride), isSwapped);
            at += 4 * stride;
            var bits = Vector128.Create(AsInt32(a), AsInt32(b), AsInt32(c), AsInt32(d));
            if (typeof(T) == typeof(float))
            {
                four = Avx.ConvertToVector128Single((Avx.ConvertToVector256Double(bits.AsSingle()) + shift) * gain);
                continue;
            }

            var decoded = Avx.ConvertToVector128Single((Avx.ConvertToVector256Double(bits) + shift) * gain);
            four = Vector128.ConditionalSelect(Vector128.Equals(bits, invalid).AsSingle(), Vector128.Create(float.NaN), decoded);
        }

        return 4 * fours.Length;
    }

    // An integer's value, or a float's bits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AsInt32<T>(T stored)
        where T : unmanaged => typeof(T) == typeof(float) ? Unsafe.BitCast<T, int>(stored) : Unsafe.BitCast<T, short>(stored);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<T>(ref byte first, nint offset, bool isSwapped)
        where T : unmanaged
    {
        var stored = Unsafe.ReadUnaligned<T>(ref Unsafe.Add(ref first, offset));
        return isSwapped ? Swapped(stored) : stored;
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
