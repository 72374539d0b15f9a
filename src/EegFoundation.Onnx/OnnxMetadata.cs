using System.Text;
using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Context;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;

namespace EegFoundation.Onnx;

/// <summary>The metadata of an exported file, in which every value is JSON. It names no subject.</summary>
internal sealed class OnnxMetadata(string path, IReadOnlyDictionary<string, string> entries)
{
    private const int CurrentVersion = 1;

    public IReadOnlyList<string> Classes => Read<string[]>("classes");

    public double WindowS => Read<double>("window_s");

    public ModelReader Reader
    {
        get
        {
            var montage = Read<string[]>("montage");
            var preprocessing = Options.Validate(Read<PreprocessingOptions>("preprocessing"), $"{path}: preprocessing");
            return new ModelReader(Read<DataOptions>("data"), preprocessing, montage.Length > 0 ? montage : null)
            {
                Learned = Read<string[][]>("channels"),
            };
        }
    }

    public static Dictionary<string, string> Of(ModelGraph model, ModelReader reader, Predictor? predictor)
    {
        var entries = new Dictionary<string, string>();
        void Add<T>(string key, T value) => entries.Add(key, Json.ToNode(value).ToJsonString());

        Add("format_version", CurrentVersion);
        Add("encoder", model.Encoder.Options);
        Add("preprocessing", reader.Preprocessing);
        Add("window_s", model.Samples / model.Encoder.Input.RateHz);
        Add("montage", reader.Montage ?? []);
        Add("channels", reader.Montage is { } montage ? [montage] : reader.Learned);
        Add("data", reader.Data);
        Add("classes", predictor?.Classes ?? []);
        if (predictor is not null && model.Head is not null)
        {
            Add("method", predictor.Method);
        }

        if (predictor?.Method == EvaluationMethod.Context)
        {
            Add("transitions", predictor.Frozen!.State[ContextClassifier.Transitions].ToRows());
        }

        return entries;
    }

    public void CheckVersion() =>
        Json.CheckVersion(path, entries.ContainsKey("format_version") ? Read<int>("format_version") : 0, CurrentVersion);

    private T Read<T>(string key) =>
        Json.Parse<T>($"{path}: the metadata '{key}'", () => Encoding.UTF8.GetBytes(entries.GetValueOrDefault(key, "")), null);
}
