using System.Reflection;
using System.Text.Json.Nodes;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;
using EegFoundation.Evaluation;
using EegFoundation.Experiments;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;

namespace EegFoundation.Tests.Experiments;

/// <summary>Setting one option changes no other, in every option type.</summary>
public sealed class OptionIndependenceTests
{
    private static readonly Type[] Kinds = [typeof(EncoderOptions), typeof(PretextTaskOptions), typeof(Augmentation)];

    [Fact]
    public void In_code()
    {
        Type[] roots = [typeof(ExperimentConfig), typeof(PretrainingOptions), .. Kinds.SelectMany(BuiltIn)];
        var tried = 0;
        foreach (var root in roots)
        {
            var defaults = Activator.CreateInstance(root);
            foreach (var (path, value) in Changes(defaults))
            {
                var differences = Json.Differences(Node(defaults), Node(Construct(root, path, value)));
                Assert.StartsWith($"{Key(path)}: ", Assert.Single(differences));
                tried++;
            }
        }

        Assert.InRange(tried, 300, int.MaxValue);
    }

    [Fact]
    public void In_YAML()
    {
        var tried = 0;
        var typed = BuiltIn(typeof(EncoderOptions)).Select(type => (Section: "encoder", Type: type))
            .Concat(BuiltIn(typeof(PretextTaskOptions)).Select(type => (Section: "task", Type: type)))
            .Select(kind => (kind.Section, Start: new[] { $"{kind.Section}.type={Registry.NameOf(kind.Type)}" }));
        foreach (var (section, start) in typed.Prepend(("", [])))
        {
            var defaults = ExperimentConfig.FromOverrides(start);
            foreach (var (path, value) in Changes(defaults).Where(change =>
                Key(change.Path).StartsWith(section, StringComparison.Ordinal)))
            {
                try
                {
                    var changed = ExperimentConfig.FromOverrides([.. start, $"{Key(path)}={Node(value).ToJsonString()}"]);
                    Assert.StartsWith($"{Key(path)}: ", Assert.Single(Json.Differences(Node(defaults), Node(changed))));
                    tried++;
                }
                catch (EegFoundationException refusal)
                {
                    Assert.StartsWith("--set", refusal.Message); // a value out of range, or at odds with another
                }
            }
        }

        Assert.InRange(tried, 250, int.MaxValue);
    }

    [Fact]
    public void A_value_that_is_set_holds_even_if_it_is_the_default_of_another_place()
    {
        var options = new EvaluationOptions { Finetune = new() { LearningRate = 1e-3 }, LinearSgd = new() { BatchSize = 64 } };

        Assert.Equal(
            (1e-3, 64, 0.03), (options.Finetune.LearningRate, options.LinearSgd.BatchSize, options.LinearSgd.LearningRate));
        Assert.Equal(new TrainingOptions(), new TrainingOptions { LearningRate = 1e-3 });
    }

    private static IEnumerable<Type> BuiltIn(Type kind) => Registry.All(kind).Where(type => type.Assembly == kind.Assembly);

    private static JsonNode Node(object value) =>
        System.Text.Json.JsonSerializer.SerializeToNode(value, value.GetType(), Json.Settings);

    private static string Key(Step[] path) => string.Join('.', path.Select(step => Options.Key(step.Property.Name)));

    // As `new() { Section = new() { Key = value } }` does.
    private static object Construct(Type type, Step[] path, object value)
    {
        var section = Activator.CreateInstance(type);
        path[0].Property.SetValue(section, path.Length == 1 ? value : Construct(path[0].Section, path[1..], value));
        return section;
    }

    private static IEnumerable<(Step[] Path, object Value)> Changes(object section)
    {
        foreach (var property in Options.Settings(section.GetType()))
        {
            var current = property.GetValue(section);
            if (Another(current, Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType) is { } value)
            {
                yield return ([new Step(property, null)], value);
            }
            else if (current is not (null or System.Collections.IEnumerable))
            {
                foreach (var (path, inner) in Changes(current))
                {
                    yield return ([new Step(property, current.GetType()), .. path], inner);
                }
            }
        }
    }

    private static object Another(object current, Type type) =>
        type switch
        {
            _ when type == typeof(bool) => !(bool)(current ?? false),
            _ when type == typeof(int) => (int)(current ?? 1) + 1,
            _ when type == typeof(double) => ((double)(current ?? 1.0) * 0.9) + 0.013,
            _ when type == typeof(string) => "uV",
            { IsEnum: true } => Enum.GetValues(type).Cast<object>().First(value => !value.Equals(current)),
            _ => null,
        };

    private sealed record Step(PropertyInfo Property, Type Section);
}
