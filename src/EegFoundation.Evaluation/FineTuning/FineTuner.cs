using System.IO.Hashing;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Regression;
using EegFoundation.Runtime;
using EegFoundation.Training;
using static TorchSharp.torch;
using Encoder = EegFoundation.Encoders.Encoder;

namespace EegFoundation.Evaluation.FineTuning;

/// <summary>
/// Trains an encoder on labels. With a <paramref name="Folder"/>, each training has a folder of its own there, and resumes.
/// </summary>
internal sealed record FineTuner(LabelOptions Labels, EvaluationOptions Options, string? Folder, RunContext Context)
{
    public static SupervisedOptions OptionsOf(EvaluationMethod method, EvaluationOptions options) =>
        method == EvaluationMethod.Finetune ? options.Finetune : options.Supervised;

    /// <summary>
    /// Trains a copy of <paramref name="start"/>, which the caller disposes. The setting names the step that was kept.
    /// </summary>
    public (ClassificationTask Network, string Setting) Train(
        EvaluationMethod method,
        Encoder start,
        Selection train,
        Selection validation,
        RandomSource seed)
    {
        var (options, stage) = (OptionsOf(method, Options), Json.ToNode(method).ToString());
        seed.Derive("head").SeedTorch();
        var task = new ClassificationTask(
            start,
            Labels,
            options,
            Options.ClassWeights ? train.ClassWeights(Labels.ClassNames.Count) : null);
        using var scope = NewDisposeScope();

        // Without a montage, a batch takes as many channels as every recording can give.
        var channels = new ChannelChoice(start.Input.Montage, train.Windows.Min(window => window.Recording.Entry.Channels.Count));
        var samples = new LabelledSamples(
            Labels.Numeric ? task.TakeNumbers(train.Labelled, TargetScale.Of(train, Labels)) : train.Labelled,
            task.WindowSamples,
            channels,
            task.SequenceLength,
            options.BalanceClasses);
        // The trainer itself stops, after it has saved.
        var uninterrupted = this with { Context = Context with { Cancellation = default } };
        var stopping =
            validation.Scored.Length == 0 || options.Validations == 0
                ? null
                : new EarlyStopping(task, options, () => uninterrupted.Test(task, validation).Merit);
        var name = $"{stage}-{Fingerprint(task, options, [train, validation], seed):x16}";
        new Trainer(task, samples, options, seed, Context)
        {
            Stage = stage,
            Observer = stopping,
            Output = Folder is null ? null : (Path.Combine(Folder, name), name),
        }.Run();
        return (task, stopping is null ? "" : $"step {stopping.Restore()}");
    }

    /// <summary>The ranks share the recordings, and all get every answer, so that they also agree on when to stop.</summary>
    public Outcome Test(ClassificationTask network, Selection part)
    {
        var ranks = Context.Communicator;
        using var answers = zeros([part.Windows.Count, Labels.OutputCount], float32);
        foreach (var rows in part.ByRecording().Where((_, index) => index % ranks.Size == ranks.Rank))
        {
            using var scope = NewDisposeScope();
            var own = network.Predict(part.WindowsIn(rows), Context);
            answers.narrow(0, rows.Start.Value, own.shape[0]).copy_(own);
        }

        ranks.Sum([answers]);
        return Outcome.Of(answers, part, Labels);
    }

    /// <summary>The settings that may not change when a training resumes.</summary>
    internal static JsonObject BindingSettings(SupervisedOptions options)
    {
        var binding = Json.ToNode(options with { MicroBatchSize = null, CheckpointEvery = 1, KeepCheckpoints = 1 }).AsObject();
        binding.Remove("tf32");

        // Later keys count only where they are set, so that the folders that release 0.1 named are found again.
        string[] laterKeys = ["group_size", "custom_optimizer", "schedule"];
        foreach (var key in laterKeys.Where(key => binding[key] is null))
        {
            binding.Remove(key);
        }

        return binding;
    }

    // All that the training depends on, so that other labels, weights or settings never meet its checkpoints.
    private ulong Fingerprint(ClassificationTask task, SupervisedOptions options, Selection[] parts, RandomSource seed)
    {
        var hash = new XxHash3();
        hash.Append(
            Encoding.UTF8.GetBytes(
                $"{BindingSettings(options)}{task.WindowSamples} {seed.Derive("name").NextInt64()}"
                    + $"{SafeTensors.Checksum(task.state_dict())}"
            ));
        hash.Append(Encoding.UTF8.GetBytes(Options.Features.ChoosesNothing ? "" : $"{Json.ToNode(Options.Features)}"));
        foreach (var labelled in parts.SelectMany(part => part.Labelled))
        {
            var window = labelled.Window;
            var label = task.IsNumeric && labelled.IsScored ? BitConverter.DoubleToInt64Bits(labelled.Value) : labelled.Label;
            hash.Append(Encoding.UTF8.GetBytes($"{window.Recording.Entry.ContentHash} {window.First} {window.Channel} {label};"));
        }

        return hash.GetCurrentHashAsUInt64();
    }

    /// <summary>
    /// Deletes the checkpoints of the trainings in <paramref name="folder"/>, which served only to resume. Logs stay.
    /// </summary>
    public static void RemoveCheckpoints(string folder)
    {
        foreach (var training in Directory.Exists(folder) ? Directory.GetDirectories(folder) : [])
        {
            var checkpoints = Path.Combine(training, Checkpoints.FolderName);
            if (
                Regex.IsMatch(Path.GetFileName(training), "^(finetune|supervised)-[0-9a-f]{16}$") && Directory.Exists(checkpoints)
            )
            {
                Directory.Delete(checkpoints, recursive: true);
            }
        }
    }
}
