using System.Runtime.InteropServices;
using Google.Protobuf;
using Onnx;
using static TorchSharp.torch;
using DataType = Onnx.TensorProto.Types.DataType;
using Kind = Onnx.AttributeProto.Types.AttributeType;

namespace EegFoundation.Onnx.Graphs;

/// <summary>An ONNX graph while it is built. What no output depends on is left out of the file.</summary>
internal sealed class Graph
{
    // The first operator set with LayerNormalization, and the file format that came with it.
    private const int OperatorSet = 17, FileFormat = 8;

    private readonly GraphProto graph = new() { Name = "eeg" };

    public Value Input(string name, params Axis[] shape)
    {
        graph.Input.Add(Describe(name, shape));
        return new Value(this, name);
    }

    public void Output(string name, Value value, params Axis[] shape)
    {
        graph.Node.Add(new NodeProto { Name = name, OpType = "Identity", Input = { value.Name }, Output = { name } });
        graph.Output.Add(Describe(name, shape));
    }

    public Value Constant(Tensor values)
    {
        using var scope = NewDisposeScope();
        return Constant(DataType.Float, values.shape, values.detach().cpu().to(float32).flatten().contiguous().bytes);
    }

    public Value Number(double value) => Constant(DataType.Float, [], MemoryMarshal.AsBytes([(float)value]));

    public Value Integer(long value) => Constant(DataType.Int64, [], MemoryMarshal.AsBytes([value]));

    public Value Integers(params long[] values) =>
        Constant(DataType.Int64, [values.Length], MemoryMarshal.AsBytes(values.AsSpan()));

    /// <summary>Adds an operator and gives its first output. An attribute is an int, a double or an array of longs.</summary>
    public Value Apply(string operation, IEnumerable<Value> inputs, params (string Name, object Value)[] attributes)
    {
        var name = $"{operation}_{graph.Node.Count}";
        graph.Node.Add(
            new NodeProto
            {
                Name = name,
                OpType = operation,
                Input = { inputs.Select(input => input.Name) },
                Output = { operation == "TopK" ? [name, $"{name}_indices"] : new[] { name } },
                Attribute = { attributes.Select(attribute => Attribute(attribute.Name, attribute.Value)) },
            });
        return new Value(this, name);
    }

    public byte[] ToBytes(IReadOnlyDictionary<string, string> metadata)
    {
        LeaveOutUnused();
        return new ModelProto
        {
            IrVersion = FileFormat,
            ProducerName = "EegFoundation",
            ProducerVersion = typeof(Graph).Assembly.GetName().Version!.ToString(3),
            OpsetImport = { new OperatorSetIdProto { Version = OperatorSet } },
            MetadataProps = { metadata.Select(entry => new StringStringEntryProto { Key = entry.Key, Value = entry.Value }) },
            Graph = graph,
        }.ToByteArray();
    }

    private static AttributeProto Attribute(string name, object value) =>
        value switch
        {
            int number => new() { Name = name, Type = Kind.Int, I = number },
            double number => new() { Name = name, Type = Kind.Float, F = (float)number },
            _ => new() { Name = name, Type = Kind.Ints, Ints = { (long[])value } },
        };

    private static ValueInfoProto Describe(string name, Axis[] shape)
    {
        var axes = shape.Select(axis =>
            axis.Length is { } length
                ? new TensorShapeProto.Types.Dimension { DimValue = length }
                : new() { DimParam = axis.Name });
        return new()
        {
            Name = name,
            Type = new() { TensorType = new() { ElemType = (int)DataType.Float, Shape = new() { Dim = { axes } } } },
        };
    }

    private Value Constant(DataType type, long[] shape, ReadOnlySpan<byte> bytes)
    {
        var name = $"constant_{graph.Initializer.Count}";
        graph.Initializer.Add(
            new TensorProto { Name = name, DataType = (int)type, Dims = { shape }, RawData = ByteString.CopyFrom(bytes) });
        return new Value(this, name);
    }

    private void LeaveOutUnused()
    {
        var used = graph.Output.Select(output => output.Name).ToHashSet();
        for (var index = graph.Node.Count - 1; index >= 0; index--)
        {
            if (used.Contains(graph.Node[index].Name))
            {
                used.UnionWith(graph.Node[index].Input);
            }
            else
            {
                graph.Node.RemoveAt(index);
            }
        }

        var constants = graph.Initializer.Where(constant => used.Contains(constant.Name)).ToList();
        graph.Initializer.Clear();
        graph.Initializer.AddRange(constants);
    }
}
