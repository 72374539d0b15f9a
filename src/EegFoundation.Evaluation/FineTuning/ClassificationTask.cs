using EegFoundation.Augmentations;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Regression;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.FineTuning;

/// <summary>
/// An encoder and its head, on single windows or on sequences of them: under cross-entropy, or for numbers the squared error.
/// </summary>
internal sealed class ClassificationTask : TrainingTask
{
    private readonly nn.Module<Tensor, Tensor> head;
    private readonly Tensor classWeights;
    private readonly SupervisedOptions options;
    private readonly Dictionary<string, double> unfrozenFrom;
    private float[] targets = [];

    /// <summary>Takes a copy of <paramref name="start"/>, and draws the head from torch's random state.</summary>
    public ClassificationTask(Encoder start, LabelOptions labels, SupervisedOptions options, float[]? weights = null)
        : base("classification", start.Copy())
    {
        this.options = options;
        SequenceLength = options.SequenceLength > 1 ? options.SequenceLength : FrozenFeatures.SequenceLength(start, labels);
        WindowSamples = (int)Math.Round(labels.WindowS * start.Input.RateHz);
        head = start.CreateHead(
            start.JoinedChannels() * (SequenceLength > 1 || start.HeadTakesTokens ? start.TokenWidth : start.Width),
            labels.OutputCount);
        classWeights = weights is null ? ones(labels.OutputCount) : tensor(weights);
        RegisterFields();
        IsNumeric = labels.Numeric;
        if (IsNumeric)
        {
            register_buffer(TargetScale.TensorName, new TargetScale(0, 1).ToTensor());
        }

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

    public bool IsNumeric { get; }

    public override bool LooksAcrossBatch => false;

    /// <summary>
    /// Takes the numbers to learn. A batch holds whole numbers only, so the windows returned have their own place as label.
    /// </summary>
    public LabelledWindow[] TakeNumbers(IReadOnlyList<LabelledWindow> windows, TargetScale scale)
    {
        using var values = scale.ToTensor();
        get_buffer(TargetScale.TensorName)!.copy_(values);
        targets = [.. windows.Select(scale.Standardise)];
        return [.. windows.Select((window, place) => window.IsScored ? window with { Label = place } : window)];
    }

    /// <summary>The probabilities of every window, [windows, classes], or its number, on the CPU.</summary>
    public Tensor Predict(IReadOnlyList<Window> windows, RunContext context)
    {
        eval();
        return new WindowFeatures(WindowSamples, Encoder.Input.Montage, this.Device(), context)
        {
            SequenceLength = SequenceLength,
        }.Compute(windows, signals => Answers(signals, SequenceLength));
    }

    /// <summary>The same for signals of <paramref name="parts"/> windows each: [batch * parts, classes].</summary>
    public Tensor Answers(Tensor signals, int parts)
    {
        var logits = Logits(signals, parts).flatten(0, 1);
        return IsNumeric ? TargetScale.FromTensor(get_buffer(TargetScale.TensorName)!).Restore(logits) : logits.softmax(1);
    }

    public override void train(bool train = true)
    {
        base.train(train);
        Encoder.train(train && !options.FreezeEncoder);
    }

    public override Tensor[] Forward(Batch batch)
    {
        var signals = Augmentation.ApplyAll(options.Augmentations, batch with { Signals = cat([.. batch.Windows], 2) });
        return [Logits(signals, SequenceLength), batch.Targets];
    }

    // A mean over all places, padded ones too, so that it adds up over micro-batches.
    public override Tensor Loss(Tensor[] outputs, TrainingStep step) =>
        IsNumeric ? SquaredError(outputs[0].flatten(), outputs[1].flatten()) : nn
            .functional.cross_entropy(
                outputs[0].flatten(0, 1),
                outputs[1].flatten(),
                classWeights,
                LabelledWindow.Unscored,
                nn.Reduction.None)
            .mean();

    public override bool IsFrozen(string name, TrainingStep step) => step.Share < unfrozenFrom.GetValueOrDefault(name);

    private Tensor SquaredError(Tensor answers, Tensor places)
    {
        var wanted = Array.ConvertAll(places.ToDoubles(), place => place < 0 ? 0 : targets[(int)place]);
        return ((answers.AtLeastFloat() - tensor(wanted, device: answers.device)).square() * places.ge(0)).mean();
    }

    // [batch, channels, parts * samples] to [batch, parts, classes].
    private Tensor Logits(Tensor signals, int parts) =>
        Encoder.HeadTakesTokens
            ? stack(Encoder.AlignedTokens(signals).tensor_split(parts, 1).Select(head.call), 1)
            : head.call(SequenceLength > 1 ? Encoder.EmbedParts(signals, parts) : Encoder.EmbedWhole(signals).unsqueeze(1));
}
