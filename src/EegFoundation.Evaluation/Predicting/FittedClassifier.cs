using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Models;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Predicting;

/// <summary>A classifier's tensors, which stay its own, and the settings that rebuild it.</summary>
internal sealed record FittedClassifier(
    EvaluationMethod Method,
    EvaluationOptions Options,
    IReadOnlyDictionary<string, Tensor> State)
{
    /// <summary>Writes the model too, so that the folder stands alone. The features were taken from the montage.</summary>
    public void Save(
        string runFolder, EegModel model, IReadOnlyList<string>? montage, LabelledData data, SubjectSplit split, RunContext context)
    {
        var (folder, labels) = (Path.Combine(runFolder, EegModel.FolderName), data.Labels);
        var places = data.ScoredOf(split.Train);
        var spectra = TrainingSpectra.Of(
            new ListView<Window>(places.Length, index => data.Windows[places[index]].Window),
            new WindowFeatures(data.WindowSamples, montage, CPU, context));
        var config = new ClassifierConfig(
            ClassifierConfig.CurrentVersion,
            Method,
            labels with
            {
                Classes = labels.ClassNames,
            },
            Options,
            SafeTensors.Checksum(model.Encoder.state_dict()))
        {
            Training = TrainingRecord.Of(data, split),
        };
        model.Save(folder);
        using var decibels = spectra.ToTensor();
        SafeTensors.Write(
            Path.Combine(folder, ClassifierConfig.FileName),
            new Dictionary<string, Tensor>(State) { [TrainingSpectra.TensorName] = decibels },
            new Dictionary<string, string> { [ClassifierConfig.Key] = Json.ToNode(config).ToJsonString() });
    }
}
