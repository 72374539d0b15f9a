using System.CommandLine;
using System.Reflection;
using EegFoundation.Experiments;
using EegFoundation.Runtime;
using TorchSharp;

namespace EegFoundation.Cli;

/// <summary>The arguments that several commands share, and what they turn into.</summary>
internal static class Flags
{
    public static readonly Argument<string> Data = new("DATA")
    {
        Description = "A folder of recordings, a manifest or a prepared store.",
    };
    public static readonly Argument<string> File = new("FILE") { Description = "A recording." };
    public static readonly Option<string> Config = new("--config") { Description = "A YAML config.", Required = true };
    public static readonly Option<string> Model = new("--model")
    {
        Description = "A run folder or a model folder.",
        Required = true,
    };
    public static readonly Option<string> From = new("--from")
    {
        Description = "A run folder or a model folder to start from; the encoder and the preprocessing are its own.",
        HelpName = "MODEL",
    };
    public static readonly Option<string[]> Set = new("--set")
    {
        Description = "Sets a config key; may be repeated.",
        HelpName = "key=value",
    };
    public static readonly Option<int?> Seed =
        new("--seed") { Description = "The seed of all that is random; split.seed, if set, keeps the split." };
    public static readonly Option<string> Device = new("--device") { Description = "auto (the default), cpu, cuda or cuda:N." };
    public static readonly Option<int?> Threads = new("--threads")
    {
        Description = "Threads; by default one a core.",
        Validators = { result => RequireAtLeastOne(result) },
    };

    public static readonly Option<string[]> Plugin = new("--plugin")
    {
        Description = "An assembly with encoders, tasks or augmentations of your own; may be repeated.",
        HelpName = "dll",
    };

    private static readonly Option<string> Train = Subjects("--train-subjects", "Subjects whose labels are used.");
    private static readonly Option<string> Validation = Subjects(
        "--validation-subjects",
        "Subjects to watch training and choose settings on.");
    private static readonly Option<string> Test = Subjects("--test-subjects", "Subjects to score; they stay out of pretraining.");

    public static Option[] Compute => [Device, Threads, Plugin];

    public static Option[] Experiment => [Train, Validation, Test, Seed, Set, .. Compute];

    public static Option<string> Out(string description) => new("--out") { Description = description, Required = true };

    public static void CheckPage(string? path)
    {
        if (path is not null && Path.GetExtension(path).ToUpperInvariant() is not (".HTML" or ".HTM"))
        {
            throw new EegFoundationException($"{path}: a page is written as .html.");
        }
    }

    /// <summary>Checks options that flags of the same names have filled, so that a fault names the flag.</summary>
    public static void Validate(object options)
    {
        try
        {
            Options.Validate(options, "");
        }
        catch (EegFoundationException fault)
        {
            throw new EegFoundationException($"--{fault.Message}", fault);
        }
    }

    public static string[] List(string? commaSeparated) =>
        commaSeparated?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public static Command Command(
        string name,
        string description,
        Argument[] arguments,
        Option[] options,
        Action<ParseResult, RunContext> action)
    {
        var command = new Command(name, description);
        Array.ForEach(arguments, command.Add);
        Array.ForEach(options, command.Add);
        command.SetAction(
            (parsed, cancellation) =>
            {
                action(
                    parsed,
                    Context(
                        parsed,
                        options.Contains(Device),
                        name is "run" or "prepare" or "pretrain" or "evaluate" or "fit" or "sweep",
                        cancellation));
                return Task.CompletedTask;
            });
        return command;
    }

    public static ExperimentConfig LoadConfig(ParseResult parsed) =>
        Apply(parsed, ExperimentConfig.Load(parsed.GetRequiredValue(Config), parsed.GetValue(Set) ?? []));

    public static ExperimentConfig Apply(ParseResult parsed, ExperimentConfig config)
    {
        IReadOnlyList<string> Or(Option<string> flag, IReadOnlyList<string> configured) =>
            parsed.GetValue(flag) is { } given ? List(given) : configured;
        return config with
        {
            Seed = parsed.GetValue(Seed) ?? config.Seed,
            Split = config.Split with
            {
                TrainSubjects = Or(Train, config.Split.TrainSubjects),
                ValidationSubjects = Or(Validation, config.Split.ValidationSubjects),
                TestSubjects = Or(Test, config.Split.TestSubjects),
            },
        };
    }

    /// <summary>Loads the plugins, and neither libtorch nor MPI.</summary>
    public static RunContext PlainContext(ParseResult parsed, CancellationToken cancellation)
    {
        foreach (var plugin in parsed.GetValue(Plugin) ?? [])
        {
            LoadPlugin(plugin);
        }

        return RunContext.ForConsole() with { Device = parsed.GetValue(Device) ?? "auto", Cancellation = cancellation };
    }

    public static int? ThreadCount(ParseResult parsed, RunContext context) =>
        parsed.GetValue(Threads) ?? (context.Communicator.Size > 1 ? context.Threads : null);

    private static RunContext Context(ParseResult parsed, bool usesTorch, bool joinsJob, CancellationToken cancellation)
    {
        var context = PlainContext(parsed, cancellation);
        context = joinsJob ? Job.Join(context) : context;
        var threads = ThreadCount(parsed, context);
        if (usesTorch)
        {
            NativeLoader.Require();
            ProcessTuning.KeepFreedMemory();
            SetTorchThreads(threads);
        }

        return context with
        {
            Threads = threads ?? context.Threads,
        };
    }

    // In a method of its own, so that commands without tensors never load libtorch.
    private static void SetTorchThreads(int? threads) => torch.set_num_threads(threads ?? torch.get_num_threads());

    private static void LoadPlugin(string path)
    {
        try
        {
            Assembly.LoadFrom(path);
        }
        catch (Exception error) when (error is IOException or BadImageFormatException)
        {
            throw new EegFoundationException($"{path}: cannot be loaded as a .NET assembly: {error.Message}", error);
        }
    }

    public static void RequireAtLeastOne(System.CommandLine.Parsing.OptionResult result)
    {
        if (result.Tokens is [var token] && int.TryParse(token.Value, out var count) && count < 1)
        {
            result.AddError($"{result.Option.Name} must be at least 1.");
        }
    }

    private static Option<string> Subjects(string name, string description) =>
        new(name) { Description = description, HelpName = "a,b" };
}
