using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>Labelled windows in passes: each pass holds every window once, in an order of its own.</summary>
internal sealed class LabelledSamples(IReadOnlyList<LabelledWindow> windows, int windowSamples, ChannelChoice channels)
    : SampleSource(windowSamples, channels)
{
    private (long Pass, int[] Order) cached = (-1, []);

    public override Sample Draw(RandomSource seed, long number)
    {
        var (pass, place) = Math.DivRem(number, windows.Count);
        if (cached.Pass != pass)
        {
            cached = (pass, seed.Derive("pass").Derive(pass).Permutation(windows.Count));
        }

        var (window, label) = windows[cached.Order[place]];
        return new Sample(window.Recording, Channels.Draw(window.Recording, seed.Derive(number)), [window.First], [label]);
    }
}
