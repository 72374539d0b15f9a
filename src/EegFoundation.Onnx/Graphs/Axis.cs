using System.Globalization;

namespace EegFoundation.Onnx.Graphs;

/// <summary>An axis of an input or output. Without a length it is free.</summary>
internal sealed record Axis(string Name, int? Length = null)
{
    public override string ToString() => Length?.ToString(CultureInfo.InvariantCulture) ?? Name;
}
