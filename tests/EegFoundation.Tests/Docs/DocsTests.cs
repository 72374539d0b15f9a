using System.Text.RegularExpressions;

namespace EegFoundation.Tests.Docs;

public sealed class DocsTests
{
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
        var blocks = Manual.Pages
            .Where(page => page != Path.Combine(TestPaths.Root, "README.md"))
            .SelectMany(page => Manual.Blocks(page, "csharp"))
            .ToList();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(Squeeze(block), Squeeze(string.Concat(samples))));
    }

    [Fact]
    public void Links_lead_to_files_and_headings() =>
        Assert.All(Manual.Pages, page => Assert.All(Manual.Matches(page, @"\]\((?!https:)(.*?)\)"), link =>
            {
                var parts = link.Split('#');
                var target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), parts[0]);
                Assert.True(Path.Exists(target), link);
                Assert.All(parts[1..], anchor => Assert.Contains(anchor, Headings(target).Select(Anchor)));
            }));

    [Fact]
    public void The_index_of_how_tos_links_every_one()
    {
        var folder = Path.Combine(TestPaths.Root, "docs", "how-to");
        var index = File.ReadAllText(Path.Combine(folder, "README.md"));
        var pages = Manual.Pages.Where(page => Path.GetDirectoryName(page) == folder).Select(Path.GetFileName).ToList();

        Assert.True(pages.Remove("README.md"));
        Assert.All(pages, page => Assert.Contains($"]({page})", index));
    }

    [Fact]
    public void The_papers_page_names_every_config_of_a_paper() =>
        Assert.All(Directory.GetFiles(Path.Combine(TestPaths.Root, "configs")).Select(Path.GetFileNameWithoutExtension), name =>
            Assert.Contains(
                $"`{name}`",
                File.ReadAllText(
                    Path.Combine(TestPaths.Root, "docs", Regex.IsMatch(
                        name, "^(quick|mi-|recommended|arithmetic)") ? "results.md" : "papers.md"))));

    private static IEnumerable<string> Headings(string page) => Manual.Matches(page, "\n#+ ([^\n]*)");

    private static string Anchor(string heading) => Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
}
