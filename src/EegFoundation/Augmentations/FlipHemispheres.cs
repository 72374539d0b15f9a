using System.Globalization;
using System.Text.RegularExpressions;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// Swaps each channel with its mirror image, found by name: C3-M2 with C4-M1. It is the flip of Yang et al. 2023. Channels on the
/// midline or without a partner stay, so Fpz-Cz is never swapped with Pz-Oz. An encoder that takes one channel has nothing to
/// swap.
/// </summary>
public sealed partial record FlipHemispheres : Augmentation
{
    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        if (batch.Montage?.ToList() is not { } names)
        {
            return batch.Signals;
        }

        long Partner(string name, int own)
        {
            var mirror = Mirror(name);
            return mirror != name && names.Contains(mirror) ? names.IndexOf(mirror) : own;
        }

        var partners = names.Select(Partner).ToArray();
        return batch.Signals.index_select(1, tensor(partners, device: batch.Signals.device));
    }

    private static string Mirror(string name) => ElectrodeNumber().Replace(name, OppositeNumber);

    // Odd numbers lie on the left, and the next even one is the same place on the right.
    private static string OppositeNumber(Match match)
    {
        var number = int.Parse(match.Value, CultureInfo.InvariantCulture);
        var opposite = int.IsOddInteger(number) ? number + 1 : number - 1;
        return opposite.ToString(CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"(?<=\b(?:Fp|AF|FT|FC|TP|CP|PO|[FTCPOIAME]))(?:10|[1-9])\b")]
    private static partial Regex ElectrodeNumber();
}
