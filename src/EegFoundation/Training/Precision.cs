namespace EegFoundation.Training;

/// <summary>
/// The precision of a network's matrix products and convolutions. Weights, spectra and losses are always float32.
/// </summary>
public enum Precision
{
    /// <summary>All in float32.</summary>
    Float32,

    /// <summary>Autocast to bfloat16, which is faster and smaller on GPUs and processors that have it.</summary>
    Bfloat16,
}
