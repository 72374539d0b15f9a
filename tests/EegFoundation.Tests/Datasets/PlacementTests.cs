using EegFoundation.Datasets;
using EegFoundation.Datasets.Storage;
using EegFoundation.Datasets.Windows;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Datasets;

public sealed class PlacementTests
{
    [Fact]
    public void Pairs_are_close_or_far_by_true_time_not_by_their_place_in_the_file()
    {
        // In the file all of this lies within 210 s.
        var recording = WithSegments((0, 60), (2000, 30), (2100, 120));
        double Time(long first) =>
            recording.Entry.Usable.Last(span => span.First <= first) is var span
                ? span.OnsetS + ((first - span.First) / 100.0)
                : 0;
        var pairs = Enumerable
            .Range(0, 2000)
            .Select(seed => new PairPlacement(240, 900).Draw(recording, 3000, new RandomSource(seed)))
            .ToList();

        Assert.All(pairs, pair =>
        {
            var distance = Math.Abs(Time(pair.Firsts[0]) - Time(pair.Firsts[1]));
            Assert.True(
                pair.Target == 1 ? distance is > 29.999 and <= 240 : distance > 900,
                $"{distance} s, target {pair.Target}");
            Assert.All(pair.Firsts, first => Assert.Equal(29.99, Time(first + 2999) - Time(first), 1e-6));
        });
        Assert.InRange(pairs.Average(pair => pair.Target), 0.45, 0.55);
    }

    [Fact]
    public void A_recording_without_both_kinds_of_pair_is_never_drawn()
    {
        var placement = new PairPlacement(240, 900);

        Assert.Equal(0, placement.Weight(WithSegments((0, 600)), 3000));
        Assert.Equal(0, placement.Weight(WithSegments((0, 30), (1000, 30)), 3000));
        Assert.Equal(3, placement.Weight(WithSegments((0, 60), (1000, 30)), 3000));
    }

    [Fact]
    public void Labelled_sequences_stop_at_gaps_and_are_padded_and_classes_can_be_balanced()
    {
        var recording = WithSegments((0, 300), (600, 60));
        var windows = WindowGrid
            .Tile(recording, 30, 0)
            .Usable.Select((window, index) => new LabelledWindow(window, index / 10))
            .ToList();
        var source = new LabelledSamples(windows, 3000, new ChannelChoice(null, 1), length: 4, balance: true);

        var samples = Enumerable
            .Range(0, 400)
            .Select(number => source.Draw(new RandomSource(0), number))
            .ToLookup(sample => sample.Targets[0]);

        Assert.All(samples[0], sample => Assert.Equal([0, 0, 0, 0], sample.Targets));
        Assert.All(samples[1], sample => Assert.Equal([30000, 33000, Sample.Padding, Sample.Padding], sample.Firsts));
        Assert.All(samples[1], sample => Assert.Equal([1, 1, LabelledWindow.Unscored, LabelledWindow.Unscored], sample.Targets));
        Assert.InRange(samples[1].Count(), 170, 230);
    }

    private static PreparedRecording WithSegments(params (double OnsetS, int Seconds)[] segments)
    {
        long stored = 0;
        var spans = segments
            .Select(segment => new SampleSpan(
                segment.OnsetS,
                (stored += segment.Seconds * 100) - (segment.Seconds * 100),
                segment.Seconds * 100))
            .ToList();
        var entry = new RecordingEntry
        {
            Channels = [new("Cz", "uV", 1, 0, 1)],
            SampleCount = stored,
            Segments = spans,
            Usable = spans,
            AnnotationTexts = [],
        };
        return new PreparedRecording(entry, 100, null, null);
    }
}
