using System.CommandLine;
using System.Reflection;
using System.Text.RegularExpressions;
using EegFoundation.Cli.Commands;
using EegFoundation.Experiments;
using EegFoundation.Experiments.Sweeps;

namespace EegFoundation.Tests.Docs;

/// <summary>Holds the manual's command lines and configs against the tool's own definitions, without running them.</summary>
public sealed class ManualExampleTests
{
    private const string CommandLinePattern = @"^(?:\$ )?(?:\w+=\S+ |(?:mpirun|srun) .*?)?(?:\S*/)?eegfm ([^#|>&\r\n]*)";

    private static readonly RootCommand Tool = AllCommands.Create();

    // The manual's examples name this sample's task, as --plugin lets them.
    public ManualExampleTests() => Assembly.Load("CustomPretextTask");

    [Fact]
    public void Command_lines_parse_and_their_configs_load()
    {
        var examples = Manual.Pages.SelectMany(page => CommandLines(page).Select(line => (Page: page, Line: line))).ToList();

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Check(example.Page, example.Line));
    }

    [Theory]
    [InlineData("train runs/nights", "train")]
    [InlineData("run runs/nights --config configs/quick.yaml", "--out")]
    [InlineData("run runs/nights --config configs/slow.yaml --out runs/a", "slow.yaml")]
    [InlineData("evaluate runs/nights --model runs/a --out runs/b --set evaluation.sedes=3", "sedes")]
    [InlineData("run runs/nights --config configs/quick.yaml --out runs/a --set training.steps=0", "steps")]
    [InlineData("sweep runs/nights --config configs/quick.yaml --out runs/a --vary task.heat=1,2", "heat")]
    public void A_wrong_command_line_is_noticed(string line, string fault) =>
        Assert.Contains(fault, Assert.ThrowsAny<Exception>(() => Check(Manual.Pages[0], line)).Message);

    // In running text a command may be cut short, so only its name and its flags can be checked.
    [Fact]
    public void Commands_in_running_text_have_the_flags_that_it_names()
    {
        var mentions = Manual.Pages.SelectMany(Manual.Spans).Where(span => Regex.IsMatch(span, "^eegfm [a-z]")).ToList();

        Assert.NotEmpty(mentions);
        Assert.All(mentions, mention =>
        {
            var command = Assert.Single(Tool.Subcommands, command => command.Name == mention.Split(' ')[1]);
            var known = command.Options.Select(option => option.Name).Append("--help");
            Assert.All(Regex.Matches(mention, "--[a-z-]+"), flag => Assert.Contains(flag.Value, known));
        });
    }

    [Fact]
    public void Yaml_blocks_load_as_configs()
    {
        var blocks = Manual.Pages.SelectMany(page => Manual.Blocks(page, "yaml")).ToList();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => LoadBlock(block, []));
    }

    /// <summary>What follows <c>eegfm</c> in the shell blocks of a page, also after a launcher or a folder.</summary>
    private static IEnumerable<string> CommandLines(string page) =>
        Manual.Blocks(page, "(?:sh|bash|console)")
            .Select(block => Regex.Replace(block, @"\\\r?\n", " "))
            .SelectMany(block => Regex.Matches(block, CommandLinePattern, RegexOptions.Multiline))
            .Select(match => match.Groups[1].Value);

    private static void Check(string page, string line)
    {
        var parsed = Tool.Parse(Words(line));
        Assert.True(parsed.Errors.Count == 0, string.Join(' ', parsed.Errors.Select(error => error.Message)));

        var config = LoadConfig(page, ValueOf<string>(parsed, "--config"), ValueOf<string[]>(parsed, "--set") ?? []);
        if (ValueOf<string[]>(parsed, "--vary") is { } varied)
        {
            Assert.NotEmpty(SweepSetting.All(config, new SweepOptions { Vary = varied }, null, _ => { }));
        }
    }

    private static string[] Words(string line)
    {
        var expanded = Regex.Replace(line, @"\$\(.*?\)", "expansion");
        var words = Regex.Matches(expanded, @"(?:'[^']*'|""[^""]*""|\S)+");
        return [.. words.Select(word => Regex.Replace(word.Value, @"['""]", ""))];
    }

    private static T ValueOf<T>(ParseResult parsed, string flag)
        where T : class =>
        parsed.CommandResult.Command.Options.Any(option => option.Name == flag) ? parsed.GetValue<T>(flag) : null;

    // A config is one that is shipped, or a block of the manual whose first line is a comment with its name.
    private static ExperimentConfig LoadConfig(string page, string name, string[] overrides)
    {
        if (name is null)
        {
            return ExperimentConfig.FromOverrides(overrides);
        }

        var shown = Manual.Pages.Prepend(page)
            .SelectMany(each => Manual.Blocks(each, "yaml"))
            .FirstOrDefault(block => block.StartsWith($"# {name}", StringComparison.Ordinal));
        return shown is null ? ExperimentConfig.Load(Locate(name), overrides) : LoadBlock(shown, overrides);
    }

    // A path counts from the clone's root, and a bare name stands for a copy of a shipped config.
    private static string Locate(string name) => Path.Combine(TestPaths.Root, name.Contains('/') ? "" : "configs", name);

    private static ExperimentConfig LoadBlock(string yaml, string[] overrides)
    {
        using var folder = new TempFolder();
        var path = Path.Combine(folder.Path, "block.yaml");
        File.WriteAllText(path, Regex.Replace(yaml, @"(?<=extends: )\S+", parent => $"'{Locate(parent.Value)}'"));
        return ExperimentConfig.Load(path, overrides);
    }
}
