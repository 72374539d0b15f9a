using static System.Buffers.Binary.BinaryPrimitives;

namespace EegFoundation.Recordings.Gdf;

/// <summary>The second header, which gives each field for all signals before the next field.</summary>
internal sealed class GdfSignalTable(SourceFile file, byte[] bytes, int count, bool isFirstLayout, List<string> warnings)
{
    private const int MostRecordBytes = 1 << 30;

    // Integers of n bits have the types 255 + n with a sign, and 511 + n without.
    private const uint Signed = 255, Unsigned = 511;

    public List<GdfSignal> Read()
    {
        var (signals, offset) = (new List<GdfSignal>(), 0L);
        for (var index = 0; index < count; index++)
        {
            var label = GdfHeader.Text(Field(index, 0, 16));
            var samples = ReadUInt32LittleEndian(Field(index, 216, 4));
            if (samples == 0)
            {
                warnings.Add($"'{label}' has no sampling rate, and is left out.");
                continue;
            }

            var decoder = new SampleDecoder(TypeOf(ReadUInt32LittleEndian(Field(index, 220, 4)), label));
            var end = offset + (samples * decoder.Bytes);
            if (end > MostRecordBytes)
            {
                throw file.Error($"damaged GDF header: '{label}' cannot have {samples} samples in a data record");
            }

            signals.Add(Calibrated(index, new(label, Unit(index), (int)samples, (int)offset, decoder, Digital(index, 120))));
            offset = end;
        }

        return signals;
    }

    private GdfSignal Calibrated(int index, GdfSignal signal)
    {
        var (lowest, highest) = (ReadDoubleLittleEndian(Field(index, 104, 8)), ReadDoubleLittleEndian(Field(index, 112, 8)));

        // Halves, since the limits may be the largest doubles.
        var gain = ((highest / 2) - (lowest / 2)) / ((Digital(index, 128) / 2) - (signal.DigitalMinimum / 2));
        var shift = (lowest / gain) - signal.DigitalMinimum;
        if (double.IsFinite(gain) && double.IsFinite(shift))
        {
            return signal with { Decoder = signal.Decoder with { Shift = shift, Gain = gain } };
        }

        warnings.Add($"The limits of '{signal.Label}' give it no scale, so its numbers are read as stored, without a unit.");
        return signal with { Unit = "" };
    }

    private string Unit(int index) =>
        isFirstLayout
            ? GdfHeader.Text(Field(index, 96, 8))
            : GdfUnits.Name(ReadUInt16LittleEndian(Field(index, 102, 2))) ?? GdfHeader.Text(Field(index, 96, 6));

    private double Digital(int index, int offset) =>
        isFirstLayout ? ReadInt64LittleEndian(Field(index, offset, 8)) : ReadDoubleLittleEndian(Field(index, offset, 8));

    private ReadOnlySpan<byte> Field(int index, int offset, int width) => bytes.AsSpan((offset * count) + (index * width), width);

    private SampleType TypeOf(uint code, string label) =>
        code switch
        {
            0 or 1 or Signed + 8 => SampleType.Int8,
            2 or Unsigned + 8 => SampleType.UInt8,
            3 or Signed + 16 => SampleType.Int16,
            4 or Unsigned + 16 => SampleType.UInt16,
            Signed + 24 => SampleType.Int24,
            Unsigned + 24 => SampleType.UInt24,
            5 or Signed + 32 => SampleType.Int32,
            6 or Unsigned + 32 => SampleType.UInt32,
            7 or Signed + 64 => SampleType.Int64,
            8 or Unsigned + 64 => SampleType.UInt64,
            16 => SampleType.Float32,
            17 => SampleType.Float64,
            18 => throw file.Error($"'{label}' holds floats of 128 bits, which are not supported"),
            (> Signed and < Signed + 64) or (> Unsigned and < Unsigned + 64) =>
                throw file.Error($"'{label}' holds packed integers of {(code + 1) % 256} bits, which are not supported"),
            _ => throw file.Error($"damaged GDF header: '{label}' has the unknown sample type {code}"),
        };
}
