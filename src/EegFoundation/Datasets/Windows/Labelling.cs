using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>Turns a recording's annotations into labelled windows, by time. Unusable windows are left out.</summary>
internal static class Labelling
{
    public static bool HasLabels(PreparedRecording recording, LabelOptions options) =>
        options.Kind == LabelKind.Recordings
            ? recording.Entry.Label is { } label && options.ClassOf(label) >= 0
            : recording.Entry.AnnotationTexts.Any(text => options.ClassOf(text) >= 0)
                || (options.Otherwise is not null && recording.Entry.HasLabelFile);

    /// <summary>
    /// Windows from the first label on, or from 0 s where labels are not on a grid. If a gap has moved a segment's epochs off
    /// that grid, its windows follow them.
    /// </summary>
    public static WindowGrid Tile(PreparedRecording recording, LabelOptions options) =>
        Tile(recording, options, FollowsLabels(options) ? Labels(recording, options) : []);

    private static bool FollowsLabels(LabelOptions options) => options is { Kind: LabelKind.Epochs, Otherwise: null };

    private static WindowGrid Tile(
        PreparedRecording recording,
        LabelOptions options,
        List<(Annotation Note, LabelledWindow Target)> labels)
    {
        var notes = FollowsLabels(options) ? labels.ConvertAll(label => label.Note) : [];
        var firstS = notes.Count > 0 ? notes[0].OnsetS : 0;
        bool IsWhole(double seconds) => Math.Abs(Math.IEEERemainder(seconds, options.WindowS)) * recording.RateHz < 1;
        double OnsetIn(SampleSpan segment)
        {
            var endS = segment.OnsetS + (segment.Count / recording.RateHz);
            var own = notes.FindAll(note => note.OnsetS >= segment.OnsetS && note.OnsetS < endS && IsWhole(note.DurationS));
            var areEpochs = own.Count > 0 && own.All(note => IsWhole(note.OnsetS - own[0].OnsetS));
            return areEpochs && !IsWhole(own[0].OnsetS - firstS) ? own[0].OnsetS : firstS;
        }

        return WindowGrid.Tile(recording, options.WindowS, OnsetIn);
    }

    public static IEnumerable<LabelledWindow> Scored(PreparedRecording recording, LabelOptions options) =>
        Windows(recording, options).Where(window => window.IsScored);

    /// <summary>In order of channel and time, unscored ones too; none for a recording without labels.</summary>
    public static IEnumerable<LabelledWindow> Windows(PreparedRecording recording, LabelOptions options)
    {
        if (!HasLabels(recording, options))
        {
            return [];
        }
        var labels = Labels(recording, options);
        if (options.Kind == LabelKind.Events)
        {
            return AtEvents(recording, labels, options);
        }

        var grid = ByChannel(recording, options, Tile(recording, options, labels).Usable);
        if (options.Kind == LabelKind.Recordings)
        {
            var whole = LabelOf(recording.Entry.Label, options);
            return grid.Select(window => whole with { Window = window });
        }

        bool HoldsFor(Annotation note, Window window) =>
            window.Channel is not { } channel
            || note.Text.Split("@@") is not [_, _, ..] parts
            || parts.Skip(1).Any(recording.Entry.Channels[channel].IsNamed);
        return grid.GroupBy(window => window.Channel)
            .SelectMany(channel => Cover([.. channel], labels.Where(label => HoldsFor(label.Note, channel.First())), options));
    }

    /// <summary>The usable windows of a grid; for labels by channel, those of each channel in turn.</summary>
    public static IReadOnlyList<Window> Grid(PreparedRecording recording, LabelOptions options, double onsetS) =>
        ByChannel(recording, options, WindowGrid.Tile(recording, options.WindowS, onsetS).Usable);

    private static IReadOnlyList<Window> ByChannel(PreparedRecording recording, LabelOptions options, IReadOnlyList<Window> all)
    {
        var channels = Enumerable.Range(0, recording.Entry.Channels.Count);
        return options.Kind == LabelKind.Channels
            ? [.. channels.SelectMany(channel => all.Select(window => window with { Channel = channel }))]
            : all;
    }

    // An event that is listed once for each of its channels, or under two texts of one class, is one window.
    private static IEnumerable<LabelledWindow> AtEvents(
        PreparedRecording recording,
        List<(Annotation Note, LabelledWindow Target)> labels,
        LabelOptions options)
    {
        foreach (var (note, target) in labels.DistinctBy(label => (label.Note.OnsetS, label.Target.Label, label.Target.Value)))
        {
            if (WindowGrid.At(recording, note.OnsetS + options.OffsetS, options.WindowS) is { } window)
            {
                yield return target with { Window = window };
            }
        }
    }

    // A label that has yet to get its window.
    private static LabelledWindow LabelOf(string? text, LabelOptions options) =>
        text is not null && options.ClassOf(text) is { } label
            ? new LabelledWindow(default, label) { Value = options.NumberOf(text) ?? 0 }
            : new LabelledWindow(default, LabelledWindow.Unscored);

    private static List<(Annotation Note, LabelledWindow Target)> Labels(PreparedRecording recording, LabelOptions options)
    {
        var classes = recording.Entry.AnnotationTexts.ToDictionary(text => text, options.ClassOf);
        var targets = classes.Keys.ToDictionary(text => text, text => LabelOf(text, options));
        return
        [
            .. recording
                .Annotations()
                .Where(note => classes.GetValueOrDefault(note.Text) is not null)
                .OrderBy(note => note.OnsetS)
                .Select(note => (note, targets[note.Text])),
        ];
    }

    // Of several labels over a window's middle, the one that starts last counts. One without a duration lasts a window.
    private static IEnumerable<LabelledWindow> Cover(
        Window[] windows,
        IEnumerable<(Annotation Note, LabelledWindow Target)> labels,
        LabelOptions options)
    {
        var middles = Array.ConvertAll(windows, window => window.OnsetS + (options.WindowS / 2));
        var classes = new LabelledWindow[windows.Length];
        Array.Fill(classes, LabelOf(options.Otherwise, options));
        foreach (var (note, label) in labels)
        {
            var endS = note.OnsetS + (note.DurationS > 0 ? note.DurationS : options.WindowS);
            classes.AsSpan(middles.FirstAtLeast(note.OnsetS)..middles.FirstAtLeast(endS)).Fill(label);
        }
        return windows.Zip(classes, (window, label) => label with { Window = window });
    }
}
