using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Models;

/// <summary>
/// An encoder together with the preprocessing that it was trained with, so that it can be applied to raw files.
/// </summary>
public sealed class EegModel : IDisposable
{
    internal const string FolderName = "model";
    private const string ConfigFile = "config.json";
    private const string WeightsFile = "model.safetensors";

    internal EegModel(ModelConfig config, Encoder encoder)
    {
        (Config, Encoder) = (config, encoder);
        encoder.eval();
    }

    /// <summary>The network, in evaluation mode. It is disposed with the model.</summary>
    public Encoder Encoder { get; }

    /// <summary>What is done to a raw recording before the encoder sees it.</summary>
    public PreprocessingOptions Preprocessing => Config.Preprocessing;

    /// <summary>The subjects whose signal it was pretrained on.</summary>
    public IReadOnlyList<string> PretrainedOn => Config.PretrainedOn;

    internal ModelConfig Config { get; }

    internal bool IsPretrained => Config.Task is not null;

    /// <summary>
    /// An untrained model for a store's signals, built for windows of <paramref name="windowS"/> (by default the labelled ones).
    /// The caller disposes it.
    /// </summary>
    public static EegModel Create(
        Store store,
        EncoderOptions encoder,
        int seed = 0,
        double? windowS = null,
        RunContext? context = null)
    {
        context ??= new RunContext();
        var samples = store.Recordings[0].Samples(windowS ?? store.Labels.WindowS);
        var input = new SignalShape(
            store.Preprocessing.RateHz,
            samples,
            encoder.NeedsMontage ? CommonMontage.Find(store, context.Warn) : null);

        return Untrained(
            new ModelConfig(ModelConfig.CurrentVersion, encoder, input, store.Preprocessing, store.Data, null, seed, []),
            Devices.Resolve(context));
    }

    /// <summary>Loads a model folder, or the model of a run folder. The caller disposes it.</summary>
    public static EegModel Load(string folder, RunContext? context = null)
    {
        folder = Locate(folder);
        var path = Path.Combine(folder, ConfigFile);
        var config = ReadConfig(folder);
        var device = Devices.Resolve(context ?? new RunContext());
        using var weights = SafeTensors.Read(Path.Combine(folder, WeightsFile));
        Encoder? encoder = null;
        try
        {
            Options.Validate(config.Preprocessing, "preprocessing");
            encoder = config.Encoder.Build(config.Input);
            TensorState.Copy(weights.Tensors, encoder.state_dict(), WeightsFile);
            encoder.to(device);
            return new EegModel(config, encoder);
        }
        catch (EegFoundationException error)
        {
            encoder?.Dispose();
            throw new EegFoundationException($"{path}: {error.Message}", error);
        }
    }

    /// <summary>Writes <c>model.safetensors</c> and <c>config.json</c> into <paramref name="folder"/>.</summary>
    public void Save(string folder)
    {
        SafeTensors.Write(
            Path.Combine(folder, WeightsFile),
            Encoder.state_dict(),
            new Dictionary<string, string> { ["format"] = "pt" });
        Json.Write(Path.Combine(folder, ConfigFile), Config);
    }

    /// <summary>
    /// Embeds a raw file of any rate, in windows of <paramref name="windowS"/> (by default its run's labelled ones).
    /// </summary>
    public Embeddings Embed(string path, double? windowS = null, ReadingOptions? options = null, RunContext? context = null)
    {
        using var recording = RecordingIntake.Open(path, options?.Over(Config.Data) ?? Config.Data);
        return Embed(recording, windowS, options, context);
    }

    /// <summary>
    /// Embeds a recording of any rate, window by window. Windows with a gap or without usable signal are left out.
    /// </summary>
    public Embeddings Embed(
        Recording recording,
        double? windowS = null,
        ReadingOptions? options = null,
        RunContext? context = null)
    {
        context ??= new RunContext();
        options = Options.Validate(options ?? new ReadingOptions(), "");
        var seconds = Options.Validate(new LabelOptions { WindowS = windowS ?? Config.Data.Labels.WindowS }, "").WindowS;
        var prepared = Prepare(recording, options, context);
        var grid = WindowGrid.Tile(prepared, seconds, options.StartS);
        if (grid.Usable.Count == 0)
        {
            throw new EegFoundationException(
                FormattableString.Invariant($"{recording.Path}: has no window of {seconds} s with usable signal."));
        }

        if (grid.Rejected > 0)
        {
            context.Warn($"{recording.Path}: {grid.Rejected} flat or out-of-range windows are left out.");
        }

        Encoder.CheckWhole(prepared.Samples(seconds));
        using var vectors = new WindowFeatures(
            prepared.Samples(seconds),
            Config.Input.Montage,
            Encoder.Device(),
            context
        ).Compute(grid.Usable, Encoder.EmbedWhole, "embed");
        return new Embeddings([.. grid.Usable.Select(window => window.OnsetS)], seconds, vectors.ToRows());
    }

    /// <inheritdoc/>
    public void Dispose() => Encoder.Dispose();

    /// <summary>The network as it was before any training.</summary>
    internal static EegModel Untrained(ModelConfig config, Device device)
    {
        new RandomSource(config.Seed).Derive("encoder").SeedTorch();
        var encoder = config.Encoder.Build(config.Input);
        encoder.to(device);
        return new EegModel(config with { Task = null, PretrainedOn = [], SignalHashes = [] }, encoder);
    }

    /// <summary>
    /// The subjects that it was pretrained on, and those of <paramref name="store"/> whose signal it saw under another name.
    /// </summary>
    internal HashSet<string> SeenIn(Store store)
    {
        var hashes = Config.SignalHashes.ToHashSet();
        return
        [
            .. PretrainedOn,
            .. new Datasets.Storage.FormerNames(store).SubjectsAmong(PretrainedOn),
            .. store
                .Recordings.Where(recording => hashes.Contains(recording.Entry.ContentHash))
                .Select(recording => recording.Subject),
        ];
    }

    /// <summary>The model's own folder, given that or a run folder.</summary>
    internal static string Locate(string folder) =>
        new[] { Path.Combine(folder, FolderName), folder }.FirstOrDefault(candidate =>
            File.Exists(Path.Combine(candidate, ConfigFile)))
        ?? throw new EegFoundationException(
            $"{folder}: holds no model: neither {ConfigFile} nor {FolderName}/{ConfigFile} is there.");

    internal static ModelConfig ReadConfig(string folder) =>
        Json.Read<ModelConfig>(Path.Combine(Locate(folder), ConfigFile), ModelConfig.CurrentVersion);

    /// <summary>Reads and preprocesses a raw recording as the store did for this model's training data.</summary>
    internal PreparedRecording Prepare(Recording recording, ReadingOptions options, RunContext context)
    {
        var montage = Config.Input.Montage;
        var reading = options.Over(Config.Data) with
        {
            Channels = options.Channels.Count > 0 ? options.Channels : montage ?? OwnChannelsIn(recording, context),
        };
        var signal = RecordingIntake.Prepare(recording, Options.Validate(reading, "data"), Preprocessing, context);
        signal.Warnings.ToList().ForEach(context.Warn);
        var names = signal.Channels.Select(channel => channel.Label).ToList();
        if (options.Channels.Count > 0 && names.Count == montage?.Count && names.Except(montage).Any())
        {
            context.Warn($"{recording.Path}: {string.Join(", ", names)} stand in for the model's {string.Join(", ", montage)}.");
            signal = signal with
            {
                Channels = [.. signal.Channels.Zip(montage, (channel, name) => channel with { Label = name })],
            };
        }
        return PreparedRecording.InMemory(recording.Path, signal, recording.Annotations);
    }

    // A model without a montage can take other channels than its run's, if the file has none of those.
    private IReadOnlyList<string> OwnChannelsIn(Recording recording, RunContext context)
    {
        var found = Config.Data.Channels.Where(name => ChannelSelector.CanFind(recording, name)).ToList();
        if (Config.Data.Channels.Except(found).ToList() is { Count: > 0 } missing)
        {
            context.Warn(
                $"{recording.Path}: has no {string.Join(", ", missing)}, which the model was trained on; "
                    + (found.Count > 0 ? "it uses the rest." : "it uses every EEG channel."));
        }

        return found;
    }
}
