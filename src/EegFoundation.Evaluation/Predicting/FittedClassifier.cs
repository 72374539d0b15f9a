using EegFoundation.Datasets;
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
    /// <summary>Writes the model too, so that the folder stands alone.</summary>
    public void Save(string folder, EegModel model, LabelOptions labels, TrainingSpectra spectra, TrainingRecord training)
    {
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
            Training = training,
        };
        model.Save(folder);
        using var decibels = spectra.ToTensor();
        SafeTensors.Write(
            Path.Combine(folder, ClassifierConfig.FileName),
            new Dictionary<string, Tensor>(State) { [TrainingSpectra.TensorName] = decibels },
            new Dictionary<string, string> { [ClassifierConfig.Key] = Json.ToNode(config).ToJsonString() });
    }
}
