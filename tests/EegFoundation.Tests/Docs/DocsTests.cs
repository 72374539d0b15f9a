using System.Text.RegularExpressions;

namespace EegFoundation.Tests.Docs;

public sealed class DocsTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(TestPaths.Root, "*.md"),
        .. Directory.GetFiles(Path.Combine(TestPaths.Root, "docs"), "*.md"),
    ];

    [Fact]
    public void The_configuration_page_has_every_key_as_the_code_has_it()
    {
        var path = Path.Combine(TestPaths.Root, "docs", "configuration.md");
        var page = File.ReadAllText(path).Split("## `data`")[0] + ConfigurationPage.Tables();
        if (TestPaths.Updates)
        {
            File.WriteAllText(path, page);
        }

        Assert.Equal(page, File.ReadAllText(path));
    }

    // The README's program is compiled and run by .ci/packages.
    [Fact]
    public void Code_in_the_manual_comes_from_a_sample()
    {
        static string Squeeze(string code) => Regex.Replace(code, @"\s+", "");
        var samples = Directory
            .GetFiles(Path.Combine(TestPaths.Root, "samples"), "*.cs", SearchOption.AllDirectories)
            .Select(File.ReadAllText);
        var blocks = Pages
            .Where(page => Path.GetFileName(page) != "README.md")
            .SelectMany(page => Matches(page, "```csharp(.*?)```"))
            .ToList();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(Squeeze(block), Squeeze(string.Concat(samples))));
    }

    [Fact]
    public void Links_lead_to_files_and_headings() =>
        Assert.All(Pages, page => Assert.All(Matches(page, @"\]\((?!https:)(.*?)\)"), link =>
            {
                var parts = link.Split('#');
                var target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
                Assert.True(Path.Exists(target), link);
                Assert.All(parts[1..], anchor => Assert.Contains(anchor, Matches(target, "\n#+ ([^\n]*)").Select(Anchor)));
            }));

    [Fact]
    public void The_papers_page_names_every_config_of_a_paper() =>
        Assert.All(Directory.GetFiles(Path.Combine(TestPaths.Root, "configs")).Select(Path.GetFileNameWithoutExtension), name =>
            Assert.Contains(
                $"`{name}`",
                File.ReadAllText(
                    Path.Combine(TestPaths.Root, "docs", Regex.IsMatch(
                        name, "^(quick|mi-|recommended|arithmetic)") ? "results.md" : "papers.md"))));

    private static string Anchor(string heading) => Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');

    private static IEnumerable<string> Matches(string page, string pattern) =>
        Regex.Matches(File.ReadAllText(page), pattern, RegexOptions.Singleline).Select(match => match.Groups[1].Value);
}
