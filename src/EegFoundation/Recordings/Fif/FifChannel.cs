using System.Buffers.Binary;

namespace EegFoundation.Recordings.Fif;

/// <summary>A channel as FIF describes it. A value is the stored number × Range × Calibration.</summary>
internal sealed record FifChannel(string Name, int Kind, double Range, double Calibration, int Coil, int Unit, int UnitExponent)
{
    public const string TriggerType = "STIM";
    private const int Bytes = 96, SourceDensityCoil = 6;

    public double Gain => Range * Calibration;

    public string Type =>
        Kind switch
        {
            1 or 301 => "MEG",
            2 => Coil == SourceDensityCoil ? "CSD" : Channel.EegType,
            3 => TriggerType,
            102 => "BIO",
            202 => "EOG",
            302 => "EMG",
            402 => "ECG",
            602 => "RESP",
            802 => "SEEG",
            803 => "DBS",
            902 => "ECOG",
            1100 => "NIRS",
            1200 => "TEMP",
            1300 => "GSR",
            _ => "MISC",
        };

    public string UnitName =>
        Unit switch
        {
            1 => "m",
            3 => "s",
            6 => "mol",
            101 => "Hz",
            107 => "V",
            109 => "Ohm",
            110 => "S",
            112 => "T",
            114 => "°C",
            117 => "V/m²",
            201 => "T/m",
            202 => "Am",
            _ => "",
        };

    public static FifChannel Read(FifFile file, FifTag tag)
    {
        ReadOnlySpan<byte> bytes = file.Bytes(tag, Bytes);
        return new FifChannel(
            Name: FifFile.Text(bytes[80..Bytes]),
            Kind: FifFile.Int(bytes, 8),
            Range: BinaryPrimitives.ReadSingleBigEndian(bytes[12..]),
            Calibration: BinaryPrimitives.ReadSingleBigEndian(bytes[16..]),
            Coil: FifFile.Int(bytes, 20),
            Unit: FifFile.Int(bytes, 72),
            UnitExponent: FifFile.Int(bytes, 76));
    }

    /// <summary>With what a block of its own says, which is where a name of more than 15 letters is kept.</summary>
    public FifChannel Extended(FifFile file, FifBlock block) =>
        this with
        {
            Name = block.Find(TagKind.ChannelName) is { } name ? file.Text(name) : Name,
            Kind = block.Find(TagKind.ChannelKind) is { } kind ? file.Int(kind) : Kind,
            Range = block.Find(TagKind.ChannelRange) is { } range ? file.Number(range) : Range,
            Calibration = block.Find(TagKind.ChannelCalibration) is { } calibration ? file.Number(calibration) : Calibration,
            Unit = block.Find(TagKind.ChannelUnit) is { } unit ? file.Int(unit) : Unit,
        };
}
