using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Models;
using EegFoundation.Runtime;
using TorchSharp;

namespace EegFoundation.Training;

/// <summary>Self-supervised pretraining.</summary>
public static class Pretrainer
{
    /// <summary>
    /// Pretrains on the split's pretraining subjects and returns the model, which the caller disposes. With a
    /// <paramref name="folder"/>, it writes <c>metrics.csv</c>, <c>checkpoints/</c> and <c>model/</c> there, and resumes an
    /// unfinished run. It seeds torch's process-wide generator, from which initial weights and dropout are drawn.
    /// </summary>
    public static EegModel Pretrain(
        Store store,
        SubjectSplit split,
        PretrainingOptions options,
        string? folder = null,
        RunContext? context = null)
    {
        context ??= new RunContext();
        Options.Validate(options, "");
        var seed = new RandomSource(options.Seed);
        using var untrained = EegModel.Create(
            store,
            options.Encoder,
            options.Seed,
            options.Task.WindowS,
            context with
            {
                Device = "cpu",
            });
        seed.Derive("task").SeedTorch();
        using var task = options.Task.Build(untrained.Encoder);
        task.to(Devices.Resolve(context.Device));

        var montage = options.Encoder.TakesOneChannel ? null : untrained.Config.Input.Montage;
        var samples = new UnlabelledSamples(store, split.Pretrain, task.Windows, montage);
        new Trainer(task, samples, options.Training, seed.Derive("pretrain"), context)
        {
            Stage = "pretrain",
            Output = folder is null ? null : (folder, Recipe.Of(options, store, split.Pretrain)),
        }.Run();

        var model = new EegModel(
            untrained.Config with
            {
                Task = task.GetName(),
                PretrainedOn = split.Pretrain,
            },
            task.Result.Copy());
        if (folder is not null)
        {
            model.Save(Path.Combine(folder, EegModel.FolderName));
        }

        return model;
    }
}
