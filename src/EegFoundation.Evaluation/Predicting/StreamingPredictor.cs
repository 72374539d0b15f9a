using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Models;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Predicting;

/// <summary>
/// Labels a signal while it is being recorded, in memory that does not grow beyond <see cref="StreamOptions.HistoryS"/>. The
/// labels do not depend on how the samples are cut into pieces. They can differ from those of the whole recording, since scaling
/// and context know only the past. Use it from one thread, and keep its <see cref="Predictor"/> undisposed meanwhile.
/// </summary>
public sealed class StreamingPredictor
{
    // Signal before a window, in which the filters settle.
    private const double SettlingS = 30;
    private const int MostWarnings = 10;

    private readonly Predictor predictor;
    private readonly StreamOptions options;
    private readonly RunContext context;
    private readonly ModelReader reader;
    private readonly SampleBuffer buffer;
    private readonly WindowHistory history;
    private readonly HashSet<string> warnings = [];
    private long[] rowShape = [];
    private int windowsRead, windowsAnswered;
    private bool isFinished;

    /// <summary>Starts a stream at time 0. The classifier's windows must follow one another, as sleep epochs do.</summary>
    public StreamingPredictor(Predictor predictor, StreamOptions options, RunContext? context = null)
    {
        if (predictor.Labels.Kind != LabelKind.Epochs)
        {
            throw new EegFoundationException(
                $"This classifier labels {Json.ToNode(predictor.Labels.Kind)}, and only one that labels epochs can stream.");
        }

        if (options.Channels.Count == 0)
        {
            throw new EegFoundationException("A stream needs the name of at least one channel.");
        }

        var outer = context ?? new RunContext();
        (this.predictor, this.options) = (predictor, Options.Validate(options, ""));
        this.context = outer with { Progress = null, Warn = warning => WarnOnce(warning, outer.Warn) };

        var preprocessing = predictor.Reader.Preprocessing;
        reader = predictor.Reader with
        {
            // What corrected the units of the training files says nothing of a stream.
            Data = predictor.Reader.Data with { Unit = null, ChannelUnits = new Dictionary<string, string>() },
            Preprocessing = preprocessing with { Scaling = Scaling.None },
            NeedsSignal = false,
        };
        buffer = new SampleBuffer(options.Channels.Count);
        var capacity = Math.Max((int)(options.HistoryS / WindowS), options.LaterWindows + predictor.SequenceLength);
        history = new WindowHistory(capacity, WindowS, preprocessing);
        predictor.WarnOfMissingClasses("The stream", this.context);
    }

    /// <summary>The seconds of signal that must follow a window's end before its label comes.</summary>
    public double DelayS => options.LookAheadS + (options.LaterWindows * WindowS);

    private double WindowS => predictor.Labels.WindowS;

    /// <summary>Takes the next samples, and gives the labels that have become due, in order; mostly there are none.</summary>
    /// <param name="samples">One array for each channel, all of one length. Give NaN for samples that were lost.</param>
    public IReadOnlyList<PredictedWindow> Push(params IReadOnlyList<float[]> samples)
    {
        Check(samples);
        var labels = new List<PredictedWindow>();
        for (var taken = 0; taken < samples[0].Length;)
        {
            var needed = SamplesUntil(((windowsRead + 1) * WindowS) + options.LookAheadS);
            var count = (int)Math.Min(needed - buffer.End, samples[0].Length - taken);
            buffer.Add(samples, taken, count);
            taken += count;
            if (buffer.End == needed)
            {
                ReadWindow();
                labels.AddRange(AnswerUpTo(windowsRead - options.LaterWindows));
            }
        }

        return labels;
    }

    /// <summary>Ends the stream, and gives the labels of the whole windows that were still waiting.</summary>
    public IReadOnlyList<PredictedWindow> Finish()
    {
        isFinished = true;
        var labels = new List<PredictedWindow>();
        while (SamplesUntil((windowsRead + 1) * WindowS) <= buffer.End)
        {
            ReadWindow();
            labels.AddRange(AnswerUpTo(windowsRead - options.LaterWindows));
        }

        return [.. labels, .. AnswerUpTo(windowsRead)];
    }

    private long SamplesUntil(double timeS) => (long)Math.Ceiling((timeS * options.RateHz) - 1e-6);

    private void Check(IReadOnlyList<float[]> samples)
    {
        if (isFinished)
        {
            throw new EegFoundationException("The stream is finished; start a new one.");
        }

        if (samples.Count != options.Channels.Count || samples.Any(channel => channel.Length != samples[0].Length))
        {
            throw new EegFoundationException(
                $"The stream takes {options.Channels.Count} array(s) of one length, but was given arrays of "
                    + $"[{string.Join(", ", samples.Select(channel => channel.Length))}] samples.");
        }
    }

    // The buffer holds the window and its margins, and goes through the same preprocessing as a file.
    private void ReadWindow()
    {
        using var piece = Recording.FromArrays(buffer.ToArrays(), options.RateHz, options.Channels, options.Unit);
        var prepared = SettingNames.InStream.Reword(context, reworded => reader.Prepare(piece, new ReadingOptions(), reworded));
        var onsetS = (windowsRead * WindowS) - (buffer.First / options.RateHz);
        if (WindowGrid.At(prepared, onsetS, WindowS) is { } window)
        {
            Encode(history.Add(windowsRead, window));
        }

        windowsRead++;
        buffer.DropBefore(SamplesUntil((windowsRead * WindowS) - SettlingS));
    }

    private void Encode(StreamWindow window)
    {
        using var scope = NewDisposeScope();
        if (predictor.UsesOtherFeatures)
        {
            var features = predictor.Features(history.Scaled([window]), context);
            (rowShape, window.Row) = (features.shape[1..], features.reshape(1, -1).ToRows()[0]);
        }
    }

    private List<PredictedWindow> AnswerUpTo(int end)
    {
        var labels = new List<PredictedWindow>();
        for (; windowsAnswered < end; windowsAnswered++)
        {
            var window = history.Windows.LastOrDefault(held => held.Number == windowsAnswered);
            labels.Add(predictor.Label(windowsAnswered * WindowS, WindowS, window is null ? null : Probabilities(window)));
        }

        return labels;
    }

    private float[] Probabilities(StreamWindow window)
    {
        var windowSamples = window.Layout.Samples(WindowS);
        if (predictor.UsesOtherFeatures)
        {
            using var scope = NewDisposeScope();
            List<StreamWindow> all = [.. history.Windows];
            var features = tensor(all.SelectMany(held => held.Row).ToArray(), [all.Count, .. rowShape]);
            return predictor.Probabilities(features, history.Places(), windowSamples)[all.IndexOf(window)];
        }

        // A network sees one sequence, which ends as far after the window as the stream has come.
        var last = Math.Min(windowsRead, window.Number + predictor.SequenceLength) - 1;
        var sequence = history
            .Windows.Where(held => held.Number <= last && held.Number > last - predictor.SequenceLength)
            .Where(held => held.Channels.SequenceEqual(window.Channels))
            .ToList();
        return predictor.Probabilities(history.Scaled(sequence), windowSamples, context)[sequence.IndexOf(window)];
    }

    // Every window would repeat the warnings of the one before.
    private void WarnOnce(string warning, Action<string> warn)
    {
        if (warnings.Count < MostWarnings && warnings.Add(warning))
        {
            warn(warnings.Count < MostWarnings ? warning : $"{warning} The stream gives no further warnings.");
        }
    }
}
