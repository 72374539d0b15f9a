using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace EegFoundation.Preprocessing;

/// <summary>
/// A section whose B0 is 1, in transposed direct form II, with the state of eight signals. It starts as if its input had always
/// been <paramref name="level"/>.
/// </summary>
internal struct BiquadStage(Biquad section, Lanes level)
{
    public readonly double B1 = section.B1, B2 = section.B2, MinusA1 = -section.A1, MinusA2 = -section.A2;
    public Lanes Delay1 = level * (section.DcGain - section.B0);
    public Lanes Delay2 = level * (section.B2 - section.A2 * section.DcGain);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Next(Lanes input)
    {
        var output = input + Delay1;
        Delay1 = Vector512.MultiplyAddEstimate(
            output, Vector512.Create(MinusA1), Vector512.MultiplyAddEstimate(input, Vector512.Create(B1), Delay2));
        Delay2 = Vector512.MultiplyAddEstimate(output, Vector512.Create(MinusA2), input * B2);
        return output;
    }
}
