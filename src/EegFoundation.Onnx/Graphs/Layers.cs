using static TorchSharp.torch;

namespace EegFoundation.Onnx.Graphs;

/// <summary>The usual layers, as they compute in evaluation mode.</summary>
internal static class Layers
{
    public static Value Linear(this Value input, Weights layer) => input.Linear(layer["weight"], layer.Find("bias"));

    public static Value Linear(this Value input, Tensor weight, Tensor? bias)
    {
        var product = input.MatMul(input.Graph.Constant(weight.t()));
        return bias is null ? product : product + input.Graph.Constant(bias);
    }

    public static Value LayerNorm(this Value input, Weights norm, double epsilon = 1e-5) =>
        input.Apply("LayerNormalization", Constants(input, norm["weight"], norm["bias"]), ("epsilon", epsilon));

    public static Value BatchNorm(this Value input, Weights norm, double epsilon = 1e-5) =>
        input.Apply(
            "BatchNormalization",
            Constants(input, norm["weight"], norm["bias"], norm["running_mean"], norm["running_var"]),
            ("epsilon", epsilon));

    /// <summary>For [batch, filters, height, time]. ONNX's own operator came only with a later operator set.</summary>
    public static Value GroupNorm(this Value input, Weights norm, int groups)
    {
        var grouped = input.Reshape(0, groups, -1).Apply("InstanceNormalization", Constants(input, ones(groups), zeros(groups)));
        var (scale, shift) = (norm["weight"].view(-1, 1, 1), norm["bias"].view(-1, 1, 1));
        return (grouped.Reshape(input.Apply("Shape")) * input.Graph.Constant(scale)) + input.Graph.Constant(shift);
    }

    public static Value Gelu(this Value input) => input * ((input * Math.Sqrt(0.5)).Apply("Erf") + 1) * 0.5;

    public static Value Elu(this Value input) => input.Apply("Elu");

    /// <summary><paramref name="padding"/> gives the zeros before each axis of the picture, and then those after each.</summary>
    public static Value Convolve(
        this Value input, Tensor weight, Tensor? bias, long[] strides, long[] padding, int groups = 1) =>
        input.Apply("Conv", Constants(input, weight, bias), ("strides", strides), ("pads", padding), ("group", groups));

    /// <summary>A convolution of [batch, filters, time] that keeps the length, as Keras's "same" does.</summary>
    public static Value ConvolveSame(this Value input, Weights layer, int groups = 1)
    {
        var kernel = layer["weight"].shape[^1];
        return input.Convolve(layer["weight"].squeeze(2), layer.Find("bias"), [1], [(kernel - 1) / 2, kernel / 2], groups);
    }

    /// <summary><c>MaxPool</c> or <c>AveragePool</c> along time, without overlap.</summary>
    public static Value Pool(this Value input, string operation, long size) =>
        input.Apply(operation, [], ("kernel_shape", new[] { size }), ("strides", new[] { size }));

    /// <summary>Puts a learned token, [width], before each sequence of [batch, tokens, width].</summary>
    public static Value Prepend(this Value tokens, Tensor token)
    {
        var shape = Value.Join(0, tokens.Length(0), tokens.Graph.Integers(1, token.NumberOfElements));
        return Value.Join(1, tokens.Graph.Constant(token.reshape(1, 1, -1)).Apply("Expand", [shape]), tokens);
    }

    private static Value[] Constants(Value beside, params Tensor?[] tensors) =>
        [.. tensors.OfType<Tensor>().Select(beside.Graph.Constant)];
}
