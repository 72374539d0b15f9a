using EegFoundation.Datasets;
using EegFoundation.Evaluation.Sleep;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Predicting;

/// <summary>One window's label.</summary>
/// <param name="OnsetS">Seconds from the recording's first sample.</param>
/// <param name="DurationS">Its length in seconds.</param>
/// <param name="Label">The most probable class, or the predicted number as text; null without usable signal.</param>
/// <param name="Probabilities">One for each class; empty without usable signal.</param>
public sealed record PredictedWindow(double OnsetS, double DurationS, string? Label, IReadOnlyList<float> Probabilities)
{
    /// <summary>Its channel, where labels are by channel.</summary>
    public string? Channel { get; init; }

    /// <summary>The predicted number, where labels are numbers and the signal is usable.</summary>
    public float? Value { get; init; }
}

/// <summary>The labels of one recording.</summary>
public sealed class Prediction
{
    private readonly DateTime? start;

    internal Prediction(LabelOptions labels, IReadOnlyList<PredictedWindow> windows, DateTime? start, PreparedRecording signal)
    {
        (Labels, Windows, this.start, Signal) = (labels, windows, start, signal);
        if (labels.ClassStages() is { } stages)
        {
            var stageOf = labels.ClassNames.Zip(stages).ToDictionary();
            var epochs = windows.Select(window => window.Label is { } name ? stageOf[name] : null);
            var night = new StageGrid([.. epochs], labels.WindowS, windows[0].OnsetS).WithLights(signal.Annotations());
            Hypnogram = labels.IsSleep ? Hypnogram.Of(night) : null;
            SleepMeasures = new SleepMeasures(night, CoarseStages.InOrder(stages));
        }
    }

    /// <summary>The classes, in the order of the probabilities.</summary>
    public IReadOnlyList<string> Classes => Labels.ClassNames;

    /// <summary>Every window in order of time, those in gaps too.</summary>
    public IReadOnlyList<PredictedWindow> Windows { get; }

    /// <summary>The predicted number, where labels are numbers of whole recordings.</summary>
    public float? Value => Labels.Kind == LabelKind.Recordings ? Windows[0].Value : null;

    /// <summary>The night's stages; null unless the classes are the five sleep stages.</summary>
    public Hypnogram? Hypnogram { get; }

    /// <summary>The night's measures; null unless the classes are sleep stages, five or fewer.</summary>
    public SleepMeasures? SleepMeasures { get; }

    /// <summary>
    /// How unlike the training windows the recording is: the median, over its windows, of the root-mean-square difference in five
    /// band powers from the nearest 2% of them. From about 3 dB it is warned of. Null for a classifier of release 0.1.
    /// </summary>
    public double? DistanceFromTrainingDb { get; internal init; }

    /// <summary>The start's time of day, which a recording keeps even if its date was removed.</summary>
    internal TimeSpan? TimeOfDay { get; init; }

    internal LabelOptions Labels { get; }

    internal PreparedRecording Signal { get; }

    /// <summary>Writes a <c>.csv</c> table with the probabilities, or the labels as <c>.edf</c> annotations.</summary>
    public void Save(string path)
    {
        CheckPath(path);
        static string Text(PredictedWindow window) => window.Label ?? SleepStages.Unscored;
        if (path.EndsWith(".edf", StringComparison.OrdinalIgnoreCase))
        {
            var notes = Windows.Select(window => new Annotation(
                window.OnsetS,
                window.DurationS,
                window.Channel is null ? Text(window) : $"{Text(window)}@@{window.Channel}"));
            var annotations = Hypnogram?.ToAnnotations() ?? [.. notes];
            EdfWriter.WriteAnnotations(path, annotations, start, PredictionMark.Equipment, TimeOfDay);
            return;
        }

        var extra = Windows[0].Channel is null ? 0 : 1;
        var heading = Labels.Numeric ? PredictionMark.ValueColumn : "label";
        CsvFile.Write(
            path,
            [
                ["onset_s", "duration_s", heading, .. Classes, .. Enumerable.Repeat("channel", extra)],
                .. Windows.Select(window =>
                    (object?[])
                        [
                            window.OnsetS,
                            window.DurationS,
                            Labels.Numeric ? window.Value : Text(window),
                            .. Classes.Select((_, index) => window.Label is null ? null : (object)window.Probabilities[index]),
                            .. Enumerable.Repeat(window.Channel, extra),
                        ]),
            ]);
    }

    internal static void CheckPath(string path)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is not (".CSV" or ".EDF"))
        {
            throw new EegFoundationException($"{path}: predictions are written as .csv or .edf.");
        }

        // A slip of the hand must not cost a night or its scoring.
        if (new FileInfo(path) is { Exists: true, Length: > 0 } && !PredictionMark.IsOn(path))
        {
            throw new EegFoundationException($"{path}: is no earlier prediction, and is not overwritten; choose another name.");
        }
    }
}
