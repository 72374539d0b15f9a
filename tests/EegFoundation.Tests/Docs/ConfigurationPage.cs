using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;
using EegFoundation.Experiments;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using static System.FormattableString;

namespace EegFoundation.Tests.Docs;

/// <summary>The tables of docs/configuration.md, from the option records and their XML docs.</summary>
internal static class ConfigurationPage
{
    private static readonly Dictionary<string, XElement> Summaries = Directory
        .GetFiles(AppContext.BaseDirectory, "EegFoundation*.xml")
        .SelectMany(path => XDocument.Load(path).Descendants("member"))
        .DistinctBy(member => member.Attribute("name").Value)
        .ToDictionary(member => member.Attribute("name").Value[2..], member => member.Element("summary"));

    public static string Tables()
    {
        var config = new ExperimentConfig();
        var sections = Options.Settings(typeof(ExperimentConfig)).Where(property => IsSection(property.PropertyType));
        string[] parts =
        [
            .. sections.Select(section => Table($"## `{Options.Key(section.Name)}`", null, Rows(section.GetValue(config), ""))),
            .. Kinds("`encoder`", typeof(EncoderOptions)),
            .. Kinds("`task`", typeof(PretextTaskOptions)),
            .. Kinds("Augmentations", typeof(Augmentation)),
        ];
        return string.Join('\n', parts);
    }

    private static IEnumerable<string> Kinds(string title, Type kind)
    {
        var types = Registry.All(kind).Where(type => type.Assembly == kind.Assembly).ToList();
        return types
            .Select(type =>
                Table(
                    $"### `{Registry.NameOf(type)}`",
                    type,
                    Rows(Activator.CreateInstance(type), "", key => key.DeclaringType != kind)))
            .Prepend(Table($"## {title}", null, Rows(Activator.CreateInstance(types[0]), "", key => key.DeclaringType == kind)));
    }

    private static string Table(string heading, Type type, IEnumerable<string> rows) =>
        $"{heading}\n"
        + (type is null ? "" : $"\n`{type.Name}`. {Text(Summaries[type.FullName])}\n")
        + (rows.Any() ? $"\n| Key | Values | Meaning |\n|---|---|---|\n{string.Concat(rows)}" : "");

    // The keys of `training` are listed once, although the methods that train on labels take them too.
    private static IEnumerable<string> Rows(object section, string prefix, Func<PropertyInfo, bool> wanted = null) =>
        Options
            .Settings(section.GetType())
            .Where(wanted ?? (key => prefix.Length == 0 || key.DeclaringType != typeof(TrainingOptions)))
            .SelectMany(key =>
                (IsSection(key.PropertyType) ? Rows(key.GetValue(section), $"{prefix}{Options.Key(key.Name)}.") : []).Prepend(
                    $"| `{prefix}{Options.Key(key.Name)}` | "
                        + $"{Values(key.PropertyType, key.GetCustomAttribute<RangeAttribute>())} | {Meaning(key)} |\n"
                ));

    private static bool IsSection(Type type) =>
        type is { IsClass: true, IsAbstract: false } && !type.IsAssignableTo(typeof(IEnumerable));

    private static string Meaning(PropertyInfo key)
    {
        var type = key.PropertyType.GenericTypeArguments.FirstOrDefault(key.PropertyType);
        var choices = type.IsEnum && key.Name != "Primary" ? Enum.GetNames(type) : [];
        return Text(Summaries[$"{key.DeclaringType.FullName}.{key.Name}"])
            + string.Concat(choices.Select(name => $"<br>`{Options.Key(name)}`: {Text(Summaries[$"{type.FullName}.{name}"])}"));
    }

    private static string Values(Type type, RangeAttribute range) =>
        type switch
        {
            _ when Nullable.GetUnderlyingType(type) is { } inner => $"{Values(inner, range)}, or null",
            { GenericTypeArguments: [var item] } => $"list: {Values(item, range)}",
            { GenericTypeArguments: [_, var item] } => $"name: {Values(item, range)}",
            { IsEnum: true } => "a name",
            _ when type == typeof(bool) => "true or false",
            _ when type == typeof(string) => "text",
            _ when type == typeof(Augmentation) => "[augmentations](#augmentations)",
            _ when type.IsAssignableTo(typeof(TrainingOptions)) => "the keys of [`training`](#training)",
            { IsClass: true } => "a section",
            _ => (type == typeof(int) ? "whole number" : "number") + (range is null ? "" : Bounds(range)),
        };

    private static string Bounds(RangeAttribute range) =>
        Invariant($" {(range.MinimumIsExclusive ? "above" : "from")} {range.Minimum}")
        + (
            Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture) >= 1e9
                ? ""
                : Invariant($" to {(range.MaximumIsExclusive ? "below " : "")}{range.Maximum}"));

    private static string Text(XElement summary) =>
        Regex
            .Replace(
                string.Concat(
                    summary
                        .Nodes()
                        .Select(node =>
                            node switch
                            {
                                XElement { Name.LocalName: "see" } link => $"`{Key(link.Attribute("cref").Value)}`",
                                XElement code => $"`{code.Value}`",
                                _ => ((XText)node).Value,
                            })),
                @"\s+",
                " ")
            .Trim();

    private static string Key(string reference) =>
        Options.Key(reference.Split('.')[^1]).Replace('_', reference.StartsWith("T:", StringComparison.Ordinal) ? '-' : '_');
}
