using DataType = Onnx.TensorProto.Types.DataType;

namespace EegFoundation.Onnx.Graphs;

/// <summary>A tensor in a graph. Each method adds the operators that compute its result.</summary>
internal sealed record Value(Graph Graph, string Name)
{
    public static Value operator +(Value left, Value right) => left.Apply("Add", [right]);

    public static Value operator -(Value left, Value right) => left.Apply("Sub", [right]);

    public static Value operator *(Value left, Value right) => left.Apply("Mul", [right]);

    public static Value operator /(Value left, Value right) => left.Apply("Div", [right]);

    public static Value operator +(Value left, double right) => left + left.Graph.Number(right);

    public static Value operator *(Value left, double right) => left * left.Graph.Number(right);

    public static Value Join(int axis, params Value[] parts) => parts[0].Apply("Concat", parts[1..], ("axis", axis));

    /// <summary>An operator whose first input is this.</summary>
    public Value Apply(string operation, Value[]? others = null, params (string, object)[] attributes) =>
        Graph.Apply(operation, [this, .. others ?? []], attributes);

    public Value MatMul(Value right) => Apply("MatMul", [right]);

    public Value Softmax(int axis = -1) => Apply("Softmax", [], ("axis", axis));

    public Value Mean(params long[] axes) => Apply("ReduceMean", [], ("axes", axes), ("keepdims", 0));

    public Value Permute(params long[] order) => Apply("Transpose", [], ("perm", order));

    public Value Unsqueeze(int axis) => Apply("Unsqueeze", [Graph.Integers(axis)]);

    public Value Squeeze(int axis) => Apply("Squeeze", [Graph.Integers(axis)]);

    /// <summary>A 0 keeps the length of the axis in that place, and a -1 takes what is left.</summary>
    public Value Reshape(params long[] shape) => Reshape(Graph.Integers(shape));

    /// <summary>To the lengths in these vectors, which are known only when the graph runs.</summary>
    public Value Reshape(params Value[] lengths) => Apply("Reshape", [lengths is [var only] ? only : Join(0, lengths)]);

    /// <summary>The length of an axis, counted from the first, as a vector of one integer.</summary>
    public Value Length(int axis) => Apply("Shape", [], ("start", axis), ("end", axis + 1));

    /// <summary>One place along an axis, which is dropped.</summary>
    public Value At(int axis, long index) => Apply("Gather", [Graph.Integer(index)], ("axis", axis));

    public Value Slice(int axis, long from, long to = long.MaxValue) => Slice(axis, Graph.Integers(from), Graph.Integers(to));

    public Value Slice(int axis, Value from, Value to) => Apply("Slice", [from, to, Graph.Integers(axis)]);

    /// <summary>The integers from 0 up to this length.</summary>
    public Value Range() => Graph.Apply("Range", [Graph.Integer(0), Squeeze(0), Graph.Integer(1)]);

    public Value ToFloat() => Apply("Cast", [], ("to", (int)DataType.Float));

    public Value ToInteger() => Apply("Cast", [], ("to", (int)DataType.Int64));
}
