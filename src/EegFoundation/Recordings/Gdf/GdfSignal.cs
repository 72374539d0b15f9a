namespace EegFoundation.Recordings.Gdf;

/// <summary>A signal's place in each data record, and how its numbers become values.</summary>
internal sealed record GdfSignal(
    string Label,
    string Unit,
    int SamplesPerRecord,
    int ByteOffset,
    SampleDecoder Decoder,
    double DigitalMinimum)
{
    /// <summary>The same signal as its stored numbers.</summary>
    public GdfSignal Uncalibrated => this with { Decoder = new SampleDecoder(Decoder.Type) };

    /// <summary>
    /// Whether a stored number is one that writers put for a missing value. Floats may exceed their stated limits and be signal.
    /// </summary>
    public bool IsMissing(float stored) =>
        Decoder.Type is SampleType.Float32 or SampleType.Float64
            ? float.IsNaN(stored) || stored == (float)DigitalMinimum
            : stored <= (float)DigitalMinimum;
}
