using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Experiments.Sizing;

/// <summary>What a config would cost, before any training.</summary>
internal static class Description
{
    private const int TriedSamples = 4;

    public static List<string[]> Of(ExperimentConfig config, DataExtent? data)
    {
        using var scope = NewDisposeScope();
        using var noGradient = no_grad();
        var (rateHz, windowS) = (config.Preprocessing.RateHz, config.Task?.WindowS ?? config.Data.Labels.WindowS);
        var montage = data?.Montage ?? (config.Data.Channels.Count > 0 ? config.Data.Channels : config.Encoder.ExampleMontage);
        using var encoder = config.Encoder.Build(new SignalShape(rateHz, (int)Math.Round(windowS * rateHz), montage));
        using TrainingTask task =
            config.Task?.Build(encoder) as TrainingTask
            ?? new ClassificationTask(encoder, config.Data.Labels.Resolve([]), config.Evaluation.Supervised);
        var training = config.Task is null ? config.Evaluation.Supervised : config.Training;
        task.eval();
        encoder.eval();

        var window = randn(1, encoder.Channels, Math.Min(encoder.Input.Samples, encoder.MaxSamples));
        var tokens = encoder.TokensOverTime(window).shape[1] * encoder.TokensAtATime;
        var trained = task.parameters().Where(parameter => parameter.requires_grad).Sum(parameter => parameter.numel());
        var operations = OperationCount.Of(task, () => task.Forward(Noise(task))) / TriedSamples * training.BatchSize;
        var pass = (config.Encoder.TakesOneChannel ? data?.ChannelSeconds : data?.Seconds) / windowS * tokens;
        var assumed =
            data is null && config.Data.Channels.Count == 0 && !config.Encoder.TakesOneChannel
                ? " (assumed; give DATA for the real ones)"
                : "";
        return
        [
            [
                "encoder",
                Invariant($"{encoder.GetName()}: {encoder.ParameterCount():N0} parameters, embeddings of {encoder.Width}"),
            ],
            ["task", Invariant($"{task.GetName()}: {trained:N0} trained parameters with the encoder")],
            ["window", Invariant($"{windowS} s at {rateHz} Hz, {encoder.Channels} channel(s){assumed}: {tokens:N0} tokens")],
            [
                "a step",
                Invariant(
                    $"{training.BatchSize} samples, about {operations / 1e9:N1} GFLOP in linear, convolutional and recurrent layers"
                ),
            ],
            ["the run", Invariant($"{training.Steps:N0} steps, about {operations * training.Steps:0.0e0} operations")],
            [
                "Chinchilla",
                Invariant(
                    $"this size suits about {Chinchilla.TokensFor(trained):N0} tokens (a rough hint, from language models)"),
            ],
            .. pass is { } all
                ?
                [
                    [
                        "the data",
                        Invariant(
                            $"{data!.Seconds / 3600:N1} hours, {all:N0} tokens, which suit about {Chinchilla.ParametersFor(all):N0} parameters"
                        ),
                    ],
                ]
                : Array.Empty<string[]>(),
        ];
    }

    private static Batch Noise(TrainingTask task)
    {
        var (encoder, request) = (task.Encoder, (task as PretextTask)?.Windows);
        var channels = encoder.Options.TakesOneChannel
            ? request?.ChannelsPerSample ?? encoder.JoinedChannels()
            : encoder.Channels;
        var windows = randn(
                request?.Placement.Count ?? ((ClassificationTask)task).SequenceLength,
                TriedSamples,
                channels,
                encoder.Input.Samples)
            .unbind();
        return new Batch(
            windows,
            zeros(TriedSamples),
            ones(TriedSamples, channels, 1),
            encoder.Input.RateHz,
            null,
            new BatchRandom(new RandomSource(0), 0, TriedSamples, CPU));
    }
}
