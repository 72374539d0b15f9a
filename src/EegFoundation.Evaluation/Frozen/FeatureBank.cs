using EegFoundation.Encoders;
using EegFoundation.Evaluation.Baselines;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Frozen;

/// <summary>The features of one model and of its baselines. Each kind is computed once, for all trials.</summary>
internal sealed class FeatureBank(EegModel model, LabelledData data, EvaluationOptions options, FeatureCache cache) : IDisposable
{
    private readonly Dictionary<(FeatureSource, FeatureKind), FeatureRows> known = [];
    private readonly EegModel untrained = EegModel.Untrained(model.Config, model.Encoder.Device());

    /// <summary>The bank that has the baselines' features, which do not depend on pretraining; null for this one.</summary>
    public FeatureBank? Baselines { get; init; }

    public EegModel Model => model;

    /// <summary>The encoder that gives these features, or that training on labels starts from.</summary>
    public Encoder EncoderOf(FeatureSource source) => (source == FeatureSource.Pretrained ? model : untrained).Encoder;

    /// <summary>
    /// A row for each window of the labelled data, on the CPU. All ranks of <paramref name="context"/> must ask together the
    /// first time.
    /// </summary>
    public FeatureRows Of(FeatureSource source, FeatureKind kind, RunContext context)
    {
        if (source != FeatureSource.Pretrained && Baselines is not null)
        {
            return Baselines.Of(source, kind, context);
        }

        if (!known.TryGetValue((source, kind), out var rows))
        {
            var frozen = new FrozenFeatures(EncoderOf(source), data.Labels, context);
            var extractor = source switch
            {
                FeatureSource.Bandpower => frozen.BandPowers(kind),
                FeatureSource.Eyes => EyeMovements.Extractor(data, options.EyeChannels, context),
                _ => frozen.Embedder(kind),
            };
            var stage = $"embed ({Json.ToNode(source)})";
            rows = known[(source, kind)] = cache.Fill(data.SelectAll(), Recipe(source, kind), extractor, stage, context);
        }

        return rows;
    }

    public void Dispose() => untrained.Dispose();

    // All that features depend on beside their windows. That includes the code, which is known by its builds.
    private string Recipe(FeatureSource source, FeatureKind kind)
    {
        var encoder = EncoderOf(source);
        Type[] code = [typeof(FeatureBank), typeof(Encoder), encoder.GetType()];
        return string.Join(
            '\n',
            $"{source} {kind} {data.Labels.Kind} {data.WindowSamples} {encoder.Device().type}",
            SafeTensors.Checksum(encoder.state_dict()),
            Json.ToNode(model.Config.Encoder),
            Json.ToNode(encoder.Input),
            Json.ToNode(data.Store.Preprocessing),
            source == FeatureSource.Eyes ? Json.ToNode(options.EyeChannels) : "",
            string.Join(' ', code.Select(type => type.Module.ModuleVersionId)));
    }
}
