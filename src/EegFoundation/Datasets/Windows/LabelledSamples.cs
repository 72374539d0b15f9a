using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>
/// Scored windows in passes, each pass in an order of its own; or, with <paramref name="balance"/>, each class equally often. A
/// sample is a sequence of <paramref name="length"/> windows around the drawn one, padded where its run between gaps is shorter.
/// </summary>
internal sealed class LabelledSamples(
    IReadOnlyList<LabelledWindow> windows,
    int windowSamples,
    ChannelChoice channels,
    int length = 1,
    bool balance = false
) : SampleSource(windowSamples, channels)
{
    private readonly int[] scored = [.. Enumerable.Range(0, windows.Count).Where(index => windows[index].IsScored)];
    private readonly Range[] runs = Window.Runs([.. windows.Select(window => window.Window)], windowSamples);
    private (long Pass, int[] Order) cached = (-1, []);

    private int[][] ByClass => field ??= [.. scored.GroupBy(index => windows[index].Label, (_, members) => members.ToArray())];

    public override Sample Draw(RandomSource seed, long number)
    {
        var random = seed.Derive(number);
        var drawn = balance ? OfRandomClass(random) : InPass(seed, number);
        var start = runs[drawn].Start.Value;
        var end = runs[drawn].End.Value;
        var first = Math.Clamp(drawn - random.Next(length), start, Math.Max(start, end - length));
        var recording = windows[drawn].Window.Recording;
        var places = Enumerable.Range(first, length);
        return new Sample(
            recording,
            windows[drawn].Window.Channel is { } only ? [only] : Channels.Draw(recording, random),
            [.. places.Select(index => index < end ? windows[index].Window.First : Sample.Padding)],
            [.. places.Select(index => index < end ? windows[index].Label : LabelledWindow.Unscored)]);
    }

    private int OfRandomClass(RandomSource random)
    {
        var members = ByClass[random.Next(ByClass.Length)];
        return members[random.Next(members.Length)];
    }

    private int InPass(RandomSource seed, long number)
    {
        var (pass, place) = Math.DivRem(number, scored.Length);
        if (cached.Pass != pass)
        {
            cached = (pass, seed.Derive("pass").Derive(pass).Permutation(scored.Length));
        }

        return scored[cached.Order[place]];
    }
}
