using System.Text.RegularExpressions;

namespace EegFoundation.Tests;

public sealed partial class ArchitectureTests
{
    private static readonly string Core = Path.Combine(TestPaths.Root, "src", "EegFoundation");

    private static readonly string[] Layers =
    [
        "Runtime",
        "Kernels",
        "Recordings",
        "Preprocessing",
        "Datasets",
        "Augmentations",
        "Encoders",
        "PretextTasks",
        "Models",
        "Training",
        "Diagnostics",
    ];

    [Fact]
    public void Each_folder_uses_only_those_above_it() =>
        Assert.All(Layers, (layer, depth) =>
            Assert.All(Uses(Path.Combine(Core, layer)), use =>
                Assert.Contains(use.Namespace.Split('.')[0], Layers[..(depth + 1)])));

    [Fact]
    public void Training_knows_no_method_by_name() =>
        Assert.DoesNotContain(Uses(Path.Combine(Core, "Training")), use =>
            use.Namespace.Split('.') is ["PretextTasks" or "Encoders", _] && use.File != "PretrainingOptions.cs"
        ); // which holds the defaults

    private static IEnumerable<(string File, string Namespace)> Uses(string folder) =>
        Directory
            .GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            .SelectMany(path =>
                Using().Matches(File.ReadAllText(path)).Select(match => (Path.GetFileName(path), match.Groups[1].Value)));

    [GeneratedRegex(@"^using EegFoundation\.([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Using();
}
