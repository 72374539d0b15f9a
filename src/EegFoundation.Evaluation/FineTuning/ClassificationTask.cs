using EegFoundation.Augmentations;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.FineTuning;

/// <summary>An encoder and its classification head under cross-entropy, on single windows or on sequences of them.</summary>
internal sealed class ClassificationTask : TrainingTask
{
    private readonly nn.Module<Tensor, Tensor> head;
    private readonly Tensor classWeights;
    private readonly SupervisedOptions options;
    private readonly Dictionary<string, double> unfrozenFrom;

    /// <summary>Takes a copy of <paramref name="start"/>, and draws the head from torch's random state.</summary>
    public ClassificationTask(Encoder start, LabelOptions labels, SupervisedOptions options, float[]? weights = null)
        : base("classification", start.Copy())
    {
        this.options = options;
        SequenceLength = options.SequenceLength > 1 ? options.SequenceLength : FrozenFeatures.SequenceLength(start, labels);
        WindowSamples = (int)Math.Round(labels.WindowS * start.Input.RateHz);
        head = start.CreateHead(
            start.JoinedChannels() * (SequenceLength > 1 || start.HeadTakesTokens ? start.TokenWidth : start.Width),
            labels.ClassNames.Count);
        classWeights = weights is null ? ones(labels.ClassNames.Count) : tensor(weights);
        RegisterFields();
        this.to(start.Device());
        foreach (var parameter in Encoder.parameters())
        {
            parameter.requires_grad = !options.FreezeEncoder;
        }

        var layers = Encoder
            .Layers()
            .Select(layer => layer.parameters().Select(parameter => parameter.Handle).ToHashSet())
            .Where(layer => layer.Count > 0)
            .ToList();
        unfrozenFrom = Encoder
            .named_parameters()
            .ToDictionary(
                entry => EncoderPrefix + entry.name,
                entry =>
                    options.UnfreezeShare
                    * (
                        1
                        - (
                            Math.Max(0, layers.FindIndex(layer => layer.Contains(entry.parameter.Handle)))
                            / Math.Max(1.0, layers.Count))));
    }

    public int SequenceLength { get; }

    public int WindowSamples { get; }

    public override bool LooksAcrossBatch => false;

    /// <summary>The probabilities of every window, [windows, classes], on the CPU.</summary>
    public Tensor Predict(IReadOnlyList<Window> windows, RunContext context)
    {
        eval();
        return new WindowFeatures(WindowSamples, Encoder.Input.Montage, this.Device(), context)
        {
            SequenceLength = SequenceLength,
        }.Compute(windows, signals => Logits(signals).flatten(0, 1).softmax(1));
    }

    public override void train(bool train = true)
    {
        base.train(train);
        Encoder.train(train && !options.FreezeEncoder);
    }

    public override Tensor[] Forward(Batch batch)
    {
        var signals = Augmentation.ApplyAll(options.Augmentations, batch with { Signals = cat([.. batch.Windows], 2) });
        return [Logits(signals), batch.Targets];
    }

    // A mean over all places, padded ones too, so that it adds up over micro-batches.
    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        nn
            .functional.cross_entropy(
                outputs[0].flatten(0, 1),
                outputs[1].flatten(),
                classWeights,
                LabelledWindow.Unscored,
                nn.Reduction.None)
            .mean();

    public override bool IsFrozen(string name, TrainingStep step) => step.Share < unfrozenFrom.GetValueOrDefault(name);

    // [batch, channels, sequence length * samples] to [batch, sequence length, classes].
    private Tensor Logits(Tensor signals) =>
        Encoder.HeadTakesTokens
            ? stack(Encoder.AlignedTokens(signals).tensor_split(SequenceLength, 1).Select(head.call), 1)
            : head.call(
                SequenceLength > 1 ? Encoder.EmbedParts(signals, SequenceLength) : Encoder.EmbedWhole(signals).unsqueeze(1));
}
