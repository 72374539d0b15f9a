using System.Text.Json;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Support;

/// <summary>Values computed by a Python script, stored as JSON beside it.</summary>
internal readonly struct Reference(JsonElement json)
{
    public JsonElement Json => json;

    public double Number => json.GetDouble();

    public double[] Doubles => [.. Flatten(json)];

    public float[] Floats => [.. Flatten(json).Select(value => (float)value)];

    public int[] Integers => [.. Flatten(json).Select(value => (int)value)];

    /// <summary>Nested lists as a float32 tensor of the same shape.</summary>
    public Tensor Tensor
    {
        get
        {
            var shape = new List<long>();
            for (var level = json; level.ValueKind == JsonValueKind.Array; level = level[0])
            {
                shape.Add(level.GetArrayLength());
            }

            return tensor(Floats).reshape([.. shape]);
        }
    }

    public Reference this[string name] => new(json.GetProperty(name));

    public Reference this[int index] => new(json[index]);

    public static Reference Load(string fixture) => new(JsonElement.Parse(File.ReadAllText(TestPaths.Fixture(fixture))));

    public static void AssertClose(Tensor expected, Tensor actual, double tolerance = 1e-5)
    {
        Assert.Equal(expected.shape, actual.shape);
        using var scope = NewDisposeScope();
        var error = (expected.detach().cpu().@double() - actual.detach().cpu().@double()).abs().max().ToDouble();
        Assert.True(error <= tolerance, $"largest difference {error:G3} exceeds {tolerance:G3}");
    }

    private static IEnumerable<double> Flatten(JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray().SelectMany(Flatten) : [element.GetDouble()];
}
