using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.FineTuning;

/// <summary>An encoder and its classification head under cross-entropy, on single windows or on sequences of them.</summary>
internal sealed class ClassificationTask(Encoder encoder, int classCount, SupervisedOptions options)
    : TrainingTask("classification", encoder)
{
    private readonly nn.Module<Tensor, Tensor> head = encoder.CreateHead(
        encoder.JoinedChannels() * (options.SequenceLength > 1 ? encoder.TokenWidth : encoder.Width),
        classCount);

    public override bool LooksAcrossBatch => false;

    /// <summary>Trains a copy of <paramref name="start"/> on the training windows.</summary>
    public static ClassificationTask Train(
        Encoder start,
        LabelledData data,
        SupervisedOptions options,
        RandomSource seed,
        string stage,
        RunContext context)
    {
        seed.Derive("head").SeedTorch();
        var task = new ClassificationTask(start.Copy(), data.Classes.Count, options);
        task.RegisterFields();
        task.to(start.Device());

        // Without a montage, a batch takes as many channels as every recording can give.
        var channels = new ChannelChoice(
            start.Input.Montage,
            data.Train.Min(window => window.Window.Recording.Entry.Channels.Count));
        var samples = new LabelledSamples(
            data.Train,
            data.WindowSamples,
            channels,
            options.SequenceLength,
            options.BalanceClasses);
        new Trainer(task, samples, options, seed, context) { Stage = stage }.Run();
        return task;
    }

    /// <summary>The logits of every window, [windows, classes], on the CPU.</summary>
    public Tensor Predict(IReadOnlyList<Window> windows, int windowSamples, RunContext context) =>
        new WindowFeatures(windowSamples, Encoder.Input.Montage, this.Device(), context)
        {
            SequenceLength = options.SequenceLength,
        }.Compute(windows, signals => Logits(signals).flatten(0, 1));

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
                ignore_index: LabelledWindow.Unscored,
                reduction: nn.Reduction.None)
            .mean();

    // [batch, channels, sequence length * samples] to [batch, sequence length, classes].
    private Tensor Logits(Tensor signals) =>
        head.call(
            options.SequenceLength > 1
                ? Encoder.EmbedParts(signals, options.SequenceLength)
                : Encoder.EmbedWhole(signals).unsqueeze(1));
}
