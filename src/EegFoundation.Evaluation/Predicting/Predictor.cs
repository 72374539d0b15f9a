using System.Numerics.Tensors;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Datasets.Windows;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Models;
using EegFoundation.Recordings;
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
        config = ClassifierConfig.Parse(path, file.Metadata);
        if (config.Encoder != SafeTensors.Checksum(model.Encoder.state_dict()))
        {
            throw new EegFoundationException(
                $"{path}: was fitted on another model than the one beside it; evaluate the model again.");
        }

        model = ChosenFeatures.Replace(model, config.Options);
        this.model = model;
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
        if (!File.Exists(path))
        {
            throw new EegFoundationException(
                $"{folder}: holds a model but no classifier. Fit or evaluate it on labelled data, and use that folder.");
        }

        var model = EegModel.Load(folder, context);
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
        if (predictor.network is not { } tuned)
        {
            throw new EegFoundationException(
                $"{folder}: holds no fine-tuned encoder: its classifier is '{Json.ToNode(predictor.Method)}', which leaves the "
                    + "encoder as it is. Evaluate with finetune in evaluation.methods and as evaluation.primary.");
        }

        return FineTunedModel.Of(predictor.model.Config, tuned.Encoder, predictor.config, folder, context ?? new RunContext());
    }

    /// <summary>Labels a raw file. For a task of events, they come from the file or from the label files beside it.</summary>
    public Prediction Predict(string path, ReadingOptions? options = null, RunContext? context = null) =>
        SettingNames.InCode.Reword(context ?? new RunContext(), reworded => PredictFile(path, options, reworded));

    /// <summary>Labels a recording. A window with a gap or without usable signal gets no label.</summary>
    public Prediction Predict(Recording recording, ReadingOptions? options = null, RunContext? context = null)
    {
        List<Annotation> Events() => Labels.Kind == LabelKind.Events ? [.. recording.Labels, .. recording.Triggers] : [];
        return SettingNames.InCode.Reword(
            context ?? new RunContext(),
            reworded => Predict(recording, Events(), options, reworded));
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        frozen?.Dispose();
        network?.Dispose();
        model.Dispose();
    }

    private Prediction PredictFile(string path, ReadingOptions? options, RunContext context)
    {
        var (recording, remainingOptions) = Reader.Open(path, options ?? new ReadingOptions(), context);
        using (recording)
        {
            var labelFiles = Reader.Data.LabelFiles;
            var events = Labels.Kind == LabelKind.Events
                ? LabelLoader.Load(RecordingFinder.FindFile(path, labelFiles), recording, labelFiles, context.Warn)
                : [];
            return Predict(recording, events, remainingOptions, context);
        }
    }

    private Prediction Predict(Recording recording, IReadOnlyList<Annotation> events, ReadingOptions? options, RunContext context)
    {
        options = Options.Validate(options ?? new ReadingOptions(), "");
        var prepared = Reader.Prepare(recording, options, context);
        var endS = recording.Segments[^1].ToS;
        void Warn(string warning) => context.Warn($"{recording.Path}: {warning}");
        WarnOfMissingClasses(recording.Path, context);

        var onsets = Labels.Kind == LabelKind.Events
            ? PredictionSlot.EventOnsets(events, Labels, Warn)
            : PredictionSlot.GridOnsets(options.StartS, endS, Labels.WindowS);
        var slots = PredictionSlot.At(onsets, prepared, Labels);
        var usable = slots.Select(slot => slot.Window).OfType<Window>().ToList();
        if (usable.Count == 0)
        {
            throw new EegFoundationException($"{recording.Path}: {WhyNothingIsUsable(onsets.Count)}");
        }

        var probabilities = Probabilities(usable, prepared.Samples(Labels.WindowS), context);
        List<PredictedWindow> windows = Labels.Kind == LabelKind.Recordings
            ? [Label(0, endS, Answer.Mean([.. probabilities]))]
            : LabelSlots(slots, probabilities, prepared);

        var distanceDb = spectra?.DistanceDb(
            usable,
            new WindowFeatures(prepared.Samples(Labels.WindowS), model.Encoder.Input.Montage, CPU, context));
        if (distanceDb is { } distance && spectra?.Warning(distance) is { } warning)
        {
            Warn(warning);
        }

        return new Prediction(Labels, windows, recording.Start, prepared)
        {
            DistanceFromTrainingDb = distanceDb,
            TimeOfDay = recording.TimeOfDay,
        };
    }

    private string WhyNothingIsUsable(int onsets)
    {
        if (Labels.Kind == LabelKind.Events && onsets == 0)
        {
            var ofClasses = Labels.Numeric ? "" : $" of the classes {string.Join(", ", Classes)}";
            return $"has no event{ofClasses}, to which the model's windows are locked.";
        }

        return Invariant($"has no window of {Labels.WindowS} s with usable signal.");
    }

    // The probabilities have a row only for the slots that have a window.
    private List<PredictedWindow> LabelSlots(List<PredictionSlot> slots, float[][] probabilities, PreparedRecording prepared)
    {
        var rows = new Queue<float[]>(probabilities);
        var windows = new List<PredictedWindow>();
        foreach (var slot in slots)
        {
            var row = slot.Window is null ? null : rows.Dequeue();
            var channel = slot.Channel is { } index ? prepared.Entry.Channels[index].Label : null;
            windows.Add(Label(slot.OnsetS, Labels.WindowS, row) with { Channel = channel });
        }

        return windows;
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
    internal PredictedWindow Label(double onsetS, double durationS, float[]? row)
    {
        if (row is null)
        {
            return new(onsetS, durationS, null, []);
        }

        return Labels.Numeric
            ? new(onsetS, durationS, Invariant($"{row[0]}"), []) { Value = row[0] }
            : new(onsetS, durationS, Classes[TensorPrimitives.IndexOfMax<float>(row)], row);
    }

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
