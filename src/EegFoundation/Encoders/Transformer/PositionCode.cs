using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

internal static class PositionCode
{
    /// <summary>Sines in the even columns and cosines in the odd ones: [positions, width].</summary>
    public static Tensor Sinusoidal(long positions, int width, Device device)
    {
        using var scope = NewDisposeScope();
        var rates = (arange(0, width, 2, ScalarType.Float32, device) * (-Math.Log(10000) / width)).exp();
        var angles = arange(positions, ScalarType.Float32, device).outer(rates);
        return stack([angles.sin(), angles.cos()], 2).flatten(1).narrow(1, 0, width).MoveToOuterDisposeScope();
    }
}
