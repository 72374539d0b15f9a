using EegFoundation.Encoders;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Predicting;

internal static class FineTunedModel
{
    /// <summary>A model around a copy of <paramref name="tuned"/>, which has seen the labelled subjects too.</summary>
    public static EegModel Of(ModelConfig start, Encoder tuned, ClassifierConfig classifier, string folder, RunContext context)
    {
        var method = Json.ToNode(classifier.Method).ToString();
        var config = start with
        {
            Task = start.Task is null ? method : $"{start.Task}+{method}",
            Data = (classifier.Training?.Data ?? start.Data) with { Labels = classifier.Labels },
            PretrainedOn = [.. start.PretrainedOn.Union(classifier.Training?.Subjects ?? SubjectsInResults(folder, context))],
            SignalHashes = [.. start.SignalHashes.Union(classifier.Training?.SignalHashes ?? [])],
        };
        return new EegModel(config, tuned.Copy());
    }

    // A classifier of format 1 does not name its subjects, but the results of its evaluation do.
    private static IEnumerable<string> SubjectsInResults(string folder, RunContext context)
    {
        var results = Path.GetFullPath(Path.Combine(EegModel.Locate(folder), "..", "results.json"));
        if (File.Exists(results))
        {
            var split = EvaluationResult.Load(results).Split;
            return split.Train.Concat(split.Validation);
        }

        context.Warn($"{folder}: does not say whose labels the encoder was fine-tuned on; keep those subjects out of any test.");
        return [];
    }
}
