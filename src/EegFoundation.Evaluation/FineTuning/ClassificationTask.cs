using EegFoundation.Augmentations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.FineTuning;

/// <summary>An encoder and a linear head under cross-entropy.</summary>
internal sealed class ClassificationTask(Encoder encoder, int classCount, SupervisedOptions options)
    : TrainingTask("classification", encoder)
{
    private readonly Linear head = nn.Linear(encoder.WholeWidth(), classCount);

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
        new Trainer(task, new LabelledSamples(data.Train, data.WindowSamples, channels), options, seed, context)
        {
            Stage = stage,
        }.Run();
        return task;
    }

    /// <summary>[batch, channels, samples] to [batch, classes].</summary>
    public Tensor Logits(Tensor windows) => head.call(Encoder.EmbedWhole(windows));

    public override Tensor[] Forward(Batch batch) => [Logits(Augmentation.ApplyAll(options.Augmentations, batch)), batch.Targets];

    public override Tensor Loss(Tensor[] outputs, TrainingStep step) => nn.functional.cross_entropy(outputs[0], outputs[1]);
}
