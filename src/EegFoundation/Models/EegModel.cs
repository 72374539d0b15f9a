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
public sealed partial class EegModel : IDisposable
{
    internal const string FolderName = "model";
    private const string ConfigFile = "config.json";
    private const string WeightsFile = "model.safetensors";
    private const string OwnTraining = "custom";

    internal EegModel(ModelConfig config, Encoder encoder)
    {
        Config = config;
        Encoder = encoder;
        encoder.eval();
    }

    /// <summary>The network, in evaluation mode. It is disposed with the model.</summary>
    public Encoder Encoder { get; }

    /// <summary>What is done to a raw recording before the encoder sees it.</summary>
    public PreprocessingOptions Preprocessing => Config.Preprocessing;

    /// <summary>
    /// The subjects whose signal it or an ancestor was pretrained on; of a fine-tuned one, also the labelled subjects.
    /// </summary>
    public IReadOnlyList<string> PretrainedOn => Config.PretrainedOn;

    internal ModelConfig Config { get; private set; }

    internal bool IsPretrained => Config.Task is not null;

    internal ModelReader Reader => new(Config.Data, Preprocessing, Config.Input.Montage);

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
        var montage = encoder.NeedsMontage ? CommonMontage.Find(store, context.Warn) : null;
        return Create(store, encoder, seed, windowS, montage, Devices.Resolve(context));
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

    /// <summary>
    /// Splits a store's subjects as <see cref="SubjectSplit"/> does, but draws the test subjects from those that neither this
    /// model nor an ancestor has seen, if there are any.
    /// </summary>
    public SubjectSplit CreateSplit(Store store, SplitOptions? options = null, int seed = 0) =>
        SubjectSplit.Create(store, options, seed, SeenIn(store));

    /// <summary>Writes <c>model.safetensors</c> and <c>config.json</c> into <paramref name="folder"/>.</summary>
    public void Save(string folder)
    {
        SafeTensors.Write(
            Path.Combine(folder, WeightsFile),
            Encoder.state_dict(),
            new Dictionary<string, string> { ["format"] = "pt" });
        Json.Write(Path.Combine(folder, ConfigFile), Config.AsStored());
    }

    /// <summary>
    /// Embeds a raw file of any rate, in windows of <paramref name="windowS"/> (by default its run's labelled ones).
    /// </summary>
    public Embeddings Embed(string path, double? windowS = null, ReadingOptions? options = null, RunContext? context = null) =>
        SettingNames.InCode.Reword(context ?? new RunContext(), reworded =>
        {
            var (recording, rest) = Reader.Open(path, options ?? new ReadingOptions(), reworded);
            using (recording)
            {
                return EmbedWindows(recording, windowS, rest, reworded);
            }
        });

    /// <summary>
    /// Embeds a recording of any rate, window by window. Windows with a gap or without usable signal are left out.
    /// </summary>
    public Embeddings Embed(
        Recording recording,
        double? windowS = null,
        ReadingOptions? options = null,
        RunContext? context = null
    ) =>
        SettingNames.InCode.Reword(
            context ?? new RunContext(),
            reworded => EmbedWindows(recording, windowS, options ?? new ReadingOptions(), reworded));

    /// <inheritdoc/>
    public void Dispose() => Encoder.Dispose();

    internal static EegModel Create(
        Store store, EncoderOptions encoder, int seed, double? windowS, IReadOnlyList<string>? montage, Device device)
    {
        var samples = store.Recordings[0].Samples(windowS ?? store.Labels.WindowS);
        var input = new SignalShape(store.Preprocessing.RateHz, samples, montage);
        return Untrained(
            new ModelConfig(ModelConfig.CurrentVersion, encoder, input, store.Preprocessing, store.Data, null, seed, []),
            device);
    }

    /// <summary>
    /// Whether its owner has trained it, which only its weights can tell; from then on it counts as pretrained. It seeds torch.
    /// </summary>
    internal bool NoticeOwnTraining()
    {
        if (!IsPretrained)
        {
            using var initial = Untrained(Config, CPU);
            using var scope = NewDisposeScope();
            var before = initial.Encoder.state_dict();

            // Initial weights may differ in the last digit between machines.
            bool IsAsBefore(string name, Tensor value) =>
                value.cpu().to_type(ScalarType.Float64).allclose(before[name].to_type(ScalarType.Float64), 1e-6, 1e-7);
            if (!Encoder.state_dict().All(entry => IsAsBefore(entry.Key, entry.Value)))
            {
                Config = Config with { Task = OwnTraining };
            }
        }

        return Config.Task == OwnTraining;
    }

    /// <summary>The network as it was before any training.</summary>
    internal static EegModel Untrained(ModelConfig config, Device device)
    {
        new RandomSource(config.Seed).Derive("encoder").SeedTorch();
        var encoder = config.Encoder.Build(config.Input);
        encoder.to(device);
        config = config with { Task = null, PretrainedOn = [], SignalHashes = [], Ancestors = [], Published = null };
        return new EegModel(config, encoder);
    }

    /// <summary>
    /// The subjects that it was pretrained on, and those of <paramref name="store"/> whose signal it saw under another name.
    /// </summary>
    internal HashSet<string> SeenIn(Store store)
    {
        var hashes = Config.SignalHashes.ToHashSet();
        var renamed = new Datasets.Storage.FormerNames(store).SubjectsAmong(PretrainedOn);
        var sameSignal = store.Recordings.Where(recording => hashes.Overlaps(recording.Entry.Hashes()));
        return [.. PretrainedOn, .. renamed, .. sameSignal.Select(recording => recording.Subject)];
    }

    /// <summary>The model's own folder, given that or a run folder.</summary>
    internal static string Locate(string folder)
    {
        if (Exists(folder))
        {
            return Path.Combine(folder, FolderName);
        }

        if (File.Exists(Path.Combine(folder, ConfigFile)))
        {
            return folder;
        }

        throw new EegFoundationException(
            $"{folder}: holds no model: neither {ConfigFile} nor {FolderName}/{ConfigFile} is there.");
    }

    internal static bool Exists(string runFolder) => File.Exists(Path.Combine(runFolder, FolderName, ConfigFile));

    internal static bool IsModelFolder(string folder) => File.Exists(Path.Combine(folder, WeightsFile));

    internal static ModelConfig ReadConfig(string folder) =>
        Json.Read<ModelConfig>(Path.Combine(Locate(folder), ConfigFile), ModelConfig.NewestVersion);

    private Embeddings EmbedWindows(Recording recording, double? windowS, ReadingOptions options, RunContext context)
    {
        var (prepared, windows, seconds) = Reader.Tile(recording, windowS, options, context);
        Encoder.CheckWhole(prepared.Samples(seconds));
        using var vectors = new WindowFeatures(prepared.Samples(seconds), Config.Input.Montage, Encoder.Device(), context)
            .Compute(windows, Encoder.EmbedWhole, "embed");
        return new Embeddings([.. windows.Select(window => window.OnsetS)], seconds, vectors.ToRows());
    }
}
