using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Preprocessing;

namespace EegFoundation.Evaluation.Predicting;

/// <summary>One usable window of a stream: filtered and resampled, but not scaled.</summary>
/// <param name="Number">Its place in the stream, counting unusable windows too.</param>
/// <param name="Layout">Describes its channels, and holds no samples.</param>
/// <param name="Samples">An array for each channel.</param>
internal sealed record StreamWindow(int Number, PreparedRecording Layout, float[][] Samples)
{
    /// <summary>Its frozen features, if the classifier needs them later, under the scale of its own time.</summary>
    public float[] Row { get; set; } = [];

    public IEnumerable<string> Channels => Layout.ChannelNames;
}

/// <summary>A stream's latest usable windows. They stand in for the whole recording when a channel is scaled.</summary>
internal sealed class WindowHistory(int capacity, double windowS, PreprocessingOptions preprocessing)
{
    private readonly List<StreamWindow> windows = [];

    public IReadOnlyList<StreamWindow> Windows => windows;

    public StreamWindow Add(int number, Window window)
    {
        var recording = window.Recording;
        float[] Read(int channel)
        {
            var samples = new float[recording.Samples(windowS)];
            recording.Read([channel], window.First, samples);
            return samples;
        }

        var layout = new PreparedRecording(recording.Entry, recording.RateHz, (_, _, _) => { }, () => []);
        windows.RemoveAll(held => held.Number <= number - capacity);
        windows.Add(new StreamWindow(number, layout, [.. Enumerable.Range(0, recording.Entry.Channels.Count).Select(Read)]));
        return windows[^1];
    }

    /// <summary>Windows that share their channels, as those of one recording, scaled by the whole history.</summary>
    public List<Window> Scaled(IReadOnlyList<StreamWindow> chosen)
    {
        float[] Scale(string name, int channel)
        {
            float[] samples = [.. chosen.SelectMany(window => window.Samples[channel])];
            ChannelScaler.Scale(samples, PastOf(name), preprocessing);
            return samples;
        }

        float[][] signals = [.. chosen[0].Channels.Select(Scale)];
        var read = PreparedRecording.ReaderOf(signals);
        return Placed(chosen, chosen[0].Layout with { Read = read, ScalesWindows = preprocessing.ScalesWindows });
    }

    /// <summary>Where the whole history lies in time, for a classifier that has the features already.</summary>
    public List<Window> Places() => Placed(windows, windows[^1].Layout);

    private List<Window> Placed(IReadOnlyList<StreamWindow> chosen, PreparedRecording recording) =>
        [
            .. chosen.Select((window, place) =>
                new Window(recording, (long)place * recording.Samples(windowS), window.Number * windowS)),
        ];

    // A channel is missing from the windows in which it was dead.
    private ArraySegment<float>[] PastOf(string name) =>
        [
            .. from window in windows
               from channel in window.Channels.Index()
               where channel.Item == name
               select new ArraySegment<float>(window.Samples[channel.Index]),
        ];
}
