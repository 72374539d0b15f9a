using System.Reflection;
using System.Runtime.InteropServices;
using System.Xml.Linq;
using TorchSharp;

namespace EegFoundation.Tests.Docs;

public sealed class GlobalUsingsTests
{
    private static readonly string[] Packages =
        ["EegFoundation", "EegFoundation.Evaluation", "EegFoundation.Experiments", "EegFoundation.Mpi", "EegFoundation.Onnx"];

    [Fact]
    public void Each_package_lists_its_own_public_namespaces() =>
        Assert.All(Packages, package => Assert.Equal(
            TypesOf(package).Select(type => type.Namespace).Distinct().Order(),
            UsingsOf(package)
                .Where(item => item.Attribute("Alias") is null)
                .Select(item => (string)item.Attribute("Include"))
                .Order()));

    [Fact]
    public void A_project_that_does_not_opt_in_gets_none() =>
        Assert.All(Packages.SelectMany(UsingsOf), item =>
            Assert.Equal("'$(EegFoundationUsings)' == 'true'", (string)item.Parent.Attribute("Condition")));

    [Fact]
    public void No_two_public_types_share_a_name() => Assert.Distinct(Packages.SelectMany(TypesOf).Select(type => type.Name));

    [Fact]
    public void No_name_is_also_in_TorchSharp() =>
        Assert.Empty(Ambiguous(typeof(torch).Assembly.GetExportedTypes()));

    // docs/notebooks.md tells users of the one exception, whose namespace no project imports by default.
    [Fact]
    public void Only_one_name_is_also_in_a_System_namespace()
    {
        var system = Directory
            .GetFiles(RuntimeEnvironment.GetRuntimeDirectory(), "System.*.dll")
            .Select(Path.GetFileNameWithoutExtension)
            .Where(name => !name.EndsWith(".Native", StringComparison.Ordinal))
            .SelectMany(TypesOf);

        Assert.Equal(["System.Threading.Channels.Channel"], Ambiguous(system));
    }

    private static IEnumerable<string> Ambiguous(IEnumerable<Type> others)
    {
        var aliases = Packages.SelectMany(UsingsOf).Select(item => (string)item.Attribute("Alias"));
        var names = Packages.SelectMany(TypesOf).Select(type => type.Name).Except(aliases).ToHashSet();
        return others.Where(type => names.Contains(type.Name)).Select(type => type.FullName);
    }

    // A nested type is reached through the type that holds it.
    private static IEnumerable<Type> TypesOf(string assembly) =>
        Assembly.Load(assembly).GetExportedTypes().Where(type => !type.IsNested);

    private static IEnumerable<XElement> UsingsOf(string package) =>
        XDocument.Load(Path.Combine(TestPaths.Root, "src", package, "build", $"{package}.targets")).Descendants("Using");
}
