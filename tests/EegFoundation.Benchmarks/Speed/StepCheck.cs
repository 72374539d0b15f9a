using EegFoundation.Augmentations;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.PretextTasks.ContraWr;
using EegFoundation.PretextTasks.Dino;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>Saves a task's weights, one batch's views and our loss on them, from which a peer must get the same loss.</summary>
internal static class StepCheck
{
    private const int Size = 4;

    public static string PathOf(string step, string folder) => Path.Combine(folder, $"{step}.safetensors");

    public static Measurement Write(string step, string folder)
    {
        var config = Steps.Config(step);
        var (task, samples) = Steps.Build(config, Store.Open(Path.Combine(folder, "store")));
        using var noGradient = no_grad();
        task.eval();
        var saved = task.state_dict();
        saved["check.loss"] = task.Loss(task.Forward(Steps.Load(samples, Size, 0)), new TrainingStep(0, 1));
        foreach (var (index, view) in Views(config.Task!, task, Steps.Load(samples, Size, 0)).Index())
        {
            saved[$"check.{index}"] = view;
        }

        // The lengths of the crops in each timed step, since they decide its cost.
        if (config.Task is DinoOptions)
        {
            Batch Timed(int index) =>
                new(
                    [zeros(1, 2, 3000)],
                    zeros(1),
                    ones(1, 2, 1),
                    100,
                    null,
                    new BatchRandom(new RandomSource(0).Derive("views").Derive(index), 0, 1, CPU));
            saved["crop_lengths"] = stack(
                Enumerable
                    .Range(0, config.Training.Steps)
                    .Select(index => tensor(Views(config.Task, task, Timed(index)).Select(crop => crop.shape[2]).ToArray())));
        }

        SafeTensors.Write(PathOf(step, folder), saved, new Dictionary<string, string>());
        return Measurement.Of([]);
    }

    // The draws of each task's Forward, in its order.
    private static List<Tensor> Views(PretextTaskOptions options, PretextTask task, Batch batch)
    {
        List<Tensor> Augmented(IReadOnlyList<Augmentation> augmentations) =>
            [.. Enumerable.Range(0, 2).Select(view => Augmentation.ApplyAll(augmentations, task.ChannelOf(batch, view)))];
        switch (options)
        {
            case ContrastiveOptions contrastive:
                var views = Augmented(contrastive.Augmentations);
                views.AddRange(
                    Enumerable
                        .Range(0, 2)
                        .Select(_ =>
                            TokenMask
                                .Draw(batch.Random, task.Encoder.MaskableTokens(3000), 0, contrastive.MaxMaskRate)
                                .ToTensor(CPU)));
                return [.. views, batch.Random.Normal(1, 3000), batch.Random.Normal(1, 3000)];
            case DinoOptions dino:
                return
                [
                    .. Enumerable
                        .Range(0, 10)
                        .Select(view =>
                        {
                            var lengths = view < 2 ? dino.GlobalLengthsS : dino.LocalLengthsS;
                            var length = (long)(100 * lengths[batch.Random.Shared().Next(lengths.Count)]);
                            return Crops.Take(
                                task.ChannelOf(batch, view).Signals,
                                batch.Random.Integers(0, 3000 - length),
                                length);
                        }),
                ];
            case ContraWrOptions contraWr:
                return Augmented(contraWr.Augmentations);
            default:
                return [batch.Signals, ChunkMask.Draw(batch.Random, 32, 0.75, 1).ToTensor(CPU), batch.Random.Normal(32, 64)];
        }
    }
}
