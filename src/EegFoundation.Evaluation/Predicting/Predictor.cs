using System.Numerics.Tensors;
using System.Text;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Datasets.Windows;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Models;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Gdf;
using EegFoundation.Runtime;
using static System.FormattableString;
using static TorchSharp.torch;
using Tensor = TorchSharp.torch.Tensor;

namespace EegFoundation.Evaluation.Predicting;

/// <summary>A model with the classifier that an evaluation or a fit saved. It labels raw recordings of any rate.</summary>
public sealed class Predictor : IDisposable
{
    private readonly EegModel model;
    private readonly ClassifierConfig config;
    private readonly Classifier? frozen;
    private readonly ClassificationTask? network;
    private readonly TrainingSpectra? spectra; // format 1 has none

    private Predictor(EegModel model, string path)
    {
        using var file = SafeTensors.Read(path);
        config = Json.Parse<ClassifierConfig>(
            path,
            () => Encoding.UTF8.GetBytes(file.Metadata.GetValueOrDefault(ClassifierConfig.Key, "{}")),
            ClassifierConfig.CurrentVersion);
        if (config.Encoder != SafeTensors.Checksum(model.Encoder.state_dict()))
        {
            throw new EegFoundationException(
                $"{path}: was fitted on another model than the one beside it; evaluate the model again.");
        }

        this.model = model = ChosenFeatures.Replace(model, config.Options);
        var state = file.Tensors.ToDictionary();
        spectra = state.Remove(TrainingSpectra.TensorName, out var decibels) ? new TrainingSpectra(decibels.ToRows()) : null;
        if (FrozenMethods.IsFrozen(config.Method))
        {
            frozen = new FrozenMethods(config.Options, config.Labels, default).Restore(config.Method, state);
            return;
        }

        network = new ClassificationTask(model.Encoder, config.Labels, FineTuner.OptionsOf(config.Method, config.Options));
        TensorState.Copy(state, network.state_dict(), path);
    }

    /// <summary>The classes, in the order of the probabilities; none where labels are numbers.</summary>
    public IReadOnlyList<string> Classes => config.Labels.ClassNames;

    /// <summary>The method that made the classifier.</summary>
    public EvaluationMethod Method => config.Method;

    internal LabelOptions Labels => config.Labels;

    /// <summary>The encoder whose features are classified: with the chosen features, and fine-tuned if it was.</summary>
    internal Encoders.Encoder Encoder => network?.Encoder ?? model.Encoder;

    /// <summary>The classifier of a frozen method; null where <see cref="Network"/> is not.</summary>
    internal Classifier? Frozen => frozen;

    internal ClassificationTask? Network => network;

    /// <summary>How many neighbouring windows the network sees at once.</summary>
    internal int SequenceLength => network?.SequenceLength ?? 1;

    /// <summary>Whether a window's label may depend on the frozen features of the recording's other windows.</summary>
    internal bool UsesOtherFeatures => Method is EvaluationMethod.Context or EvaluationMethod.Custom;

    /// <summary>Reads as the classifier's data was read. One of format 1 knows only how the model's was.</summary>
    internal ModelReader Reader =>
        config.Training is { } training
            ? model.Reader with { Data = training.Data with { Labels = config.Labels }, Learned = training.Channels }
            : model.Reader with { Data = model.Config.Data with { Labels = config.Labels } };

    /// <summary>Loads from a run folder, an evaluation's folder or a model folder. The caller disposes it.</summary>
    public static Predictor Load(string folder, RunContext? context = null)
    {
        var path = Path.Combine(EegModel.Locate(folder), ClassifierConfig.FileName);
        var model = File.Exists(path)
            ? EegModel.Load(folder, context)
            : throw new EegFoundationException(
                $"{folder}: holds a model but no classifier. Fit or evaluate it on labelled data, and use that folder."
            );
        try
        {
            return new Predictor(model, path);
        }
        catch
        {
            model.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The encoder as training on labels left it, where <see cref="EegModel.Load"/> gives it as it was before. Its
    /// <see cref="EegModel.PretrainedOn"/> includes the labelled subjects. The caller disposes it.
    /// </summary>
    /// <exception cref="EegFoundationException">The folder's classifier did not train the encoder.</exception>
    public static EegModel LoadFineTuned(string folder, RunContext? context = null)
    {
        using var predictor = Load(folder, context);
        return predictor.network is { } tuned
            ? FineTunedModel.Of(predictor.model.Config, tuned.Encoder, predictor.config, folder, context ?? new RunContext())
            : throw new EegFoundationException(
                $"{folder}: holds no fine-tuned encoder: its classifier is '{Json.ToNode(predictor.Method)}', which leaves the "
                    + "encoder as it is. Evaluate with finetune in evaluation.methods and as evaluation.primary.");
    }

    /// <summary>Labels a raw file. For a task of events, they come from the file or from the label files beside it.</summary>
    public Prediction Predict(string path, ReadingOptions? options = null, RunContext? context = null) =>
        SettingNames.InCode.Reword(context ?? new RunContext(), reworded =>
        {
            var (recording, rest) = Reader.Open(path, options ?? new ReadingOptions(), reworded);
            using (recording)
            {
                var events =
                    config.Labels.Kind == LabelKind.Events
                        ? LabelLoader.Load(RecordingFinder.FindFile(path), recording, Reader.Data.LabelFiles, reworded.Warn)
                        : [];
                return Predict(recording, events, rest, reworded);
            }
        });

    /// <summary>Labels a recording. A window with a gap or without usable signal gets no label.</summary>
    public Prediction Predict(Recording recording, ReadingOptions? options = null, RunContext? context = null) =>
        SettingNames.InCode.Reword(context ?? new RunContext(), reworded =>
            Predict(
                recording,
                config.Labels.Kind == LabelKind.Events ? [.. recording.Labels, .. recording.Triggers] : [],
                options,
                reworded));

    /// <inheritdoc/>
    public void Dispose()
    {
        frozen?.Dispose();
        network?.Dispose();
        model.Dispose();
    }

    private Prediction Predict(Recording recording, IReadOnlyList<Annotation> events, ReadingOptions? options, RunContext context)
    {
        options = Options.Validate(options ?? new ReadingOptions(), "");
        var (labels, prepared, endS) = (config.Labels, Reader.Prepare(recording, options, context), recording.Segments[^1].ToS);
        WarnOfMissingClasses(recording.Path, context);

        // A new recording's events need not have their numbers yet.
        var takesAll = labels.Numeric && events.Count > 0 && !events.Any(note => labels.ClassOf(note.Text) >= 0);
        if (takesAll)
        {
            context.Warn($"{recording.Path}: none of its events is a number, so every event gets a prediction.");
        }

        var onsets =
            labels.Kind == LabelKind.Events
                ? events
                    .Where(note => takesAll || labels.ClassOf(note.Text) >= 0 || BciTrials.IsUnknownCue(note.Text))
                    .Select(note => note.OnsetS + labels.OffsetS)
                    .Order()
                    .ToList()
                :
                [
                    .. Enumerable
                        .Range(0, int.MaxValue)
                        .Select(index => (options.StartS % labels.WindowS) + (index * labels.WindowS))
                        .TakeWhile(onsetS => onsetS + labels.WindowS <= endS + 1e-6),
                ];
        int?[] channels =
            labels.Kind == LabelKind.Channels ? [.. prepared.Entry.Channels.Select((_, index) => (int?)index)] : [null];
        var slots = (
            from channel in channels
            from onsetS in onsets
            select (onsetS, channel, Window: WindowGrid.At(prepared, onsetS, labels.WindowS))
        ).ToList();
        List<Window> usable =
        [
            .. slots.Where(slot => slot.Window is not null).Select(slot => slot.Window!.Value with { Channel = slot.channel }),
        ];
        if (usable.Count == 0)
        {
            throw new EegFoundationException(
                labels.Kind == LabelKind.Events && onsets.Count == 0
                    ? $"{recording.Path}: has no event{(labels.Numeric ? "" : $" of the classes {string.Join(", ", Classes)}")}, "
                        + "to which the model's windows are locked."
                    : Invariant($"{recording.Path}: has no window of {labels.WindowS} s with usable signal."));
        }

        var rows = new Queue<float[]>(Probabilities(usable, prepared.Samples(labels.WindowS), context));
        List<PredictedWindow> windows =
            labels.Kind == LabelKind.Recordings
                ? [Label(0, endS, Answer.Mean([.. rows]))]
                : slots.ConvertAll(slot =>
                    Label(slot.onsetS, labels.WindowS, slot.Window is null ? null : rows.Dequeue()) with
                    {
                        Channel = slot.channel is { } index ? prepared.Entry.Channels[index].Label : null,
                    });
        var distanceDb = spectra?.DistanceDb(
            usable,
            new WindowFeatures(prepared.Samples(labels.WindowS), model.Encoder.Input.Montage, CPU, context));
        if (distanceDb is { } distance && spectra?.Warning(distance) is { } warning)
        {
            context.Warn($"{recording.Path}: {warning}");
        }

        return new Prediction(labels, windows, recording.Start, prepared)
        {
            DistanceFromTrainingDb = distanceDb,
            TimeOfDay = recording.TimeOfDay,
        };
    }

    internal void WarnOfMissingClasses(string source, RunContext context)
    {
        if (config.Training?.MissingClasses is { Count: > 0 } missing)
        {
            context.Warn(
                $"{source}: the classifier never saw {string.Join(", ", missing)} in training, so such windows get other labels.");
        }
    }

    /// <summary>A window's label from its probabilities or its one number; none without them.</summary>
    internal PredictedWindow Label(double onsetS, double durationS, float[]? row) =>
        row is null ? new(onsetS, durationS, null, [])
        : Labels.Numeric ? new(onsetS, durationS, Invariant($"{row[0]}"), []) { Value = row[0] }
        : new(onsetS, durationS, Classes[TensorPrimitives.IndexOfMax<float>(row)], row);

    internal float[][] Probabilities(List<Window> windows, int windowSamples, RunContext context)
    {
        using var scope = NewDisposeScope();
        return network is not null
            ? network.Predict(windows, context).ToRows()
            : Probabilities(Features(windows, context), windows, windowSamples);
    }

    /// <summary>For a frozen method, the first step: a row for each window, in the caller's dispose scope.</summary>
    internal Tensor Features(IReadOnlyList<Window> windows, RunContext context)
    {
        var kind = FrozenMethods.KindOf(Method, config.Options);
        return new FrozenFeatures(model.Encoder, config.Labels, context).Embed(windows, kind, "predict");
    }

    /// <summary>The second step: each window's probabilities, or its one number.</summary>
    internal float[][] Probabilities(Tensor features, IReadOnlyList<Window> windows, int windowSamples)
    {
        using var scope = NewDisposeScope();
        return frozen!.Probabilities(features.to(model.Encoder.Device()), windows, windowSamples).ToRows();
    }
}
