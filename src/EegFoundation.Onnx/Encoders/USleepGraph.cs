using EegFoundation.Encoders;
using EegFoundation.Encoders.USleep;
using EegFoundation.Onnx.Graphs;

namespace EegFoundation.Onnx.Encoders;

/// <summary>U-Sleep. What is padded and cropped at each level follows from the window's length when the graph runs.</summary>
internal sealed class USleepGraph(Encoder encoder) : EncoderGraph(encoder)
{
    private USleepOptions Options => (USleepOptions)Encoder.Options;

    public override (Value Embedding, Value Tokens) Encode(Value windows)
    {
        var levels = Decode(windows);
        if (Options.Variant == USleepVariant.Thesis)
        {
            return (Value.Join(1, [.. levels.Select(level => level.Mean(2))]), levels[^1].Permute(0, 2, 1));
        }

        var top = levels[^1].ConvolveSame(Weights.Of("dense")).Apply("Tanh");
        return (top.Mean(2), top.Permute(0, 2, 1));
    }

    public override Value Head(Value features, Weights head) =>
        Options.Variant == USleepVariant.Thesis
            ? base.Head(features, head)
            : features.Linear(head.Of("0")).Elu().Linear(head.Of("2"));

    private static Value RepeatSamples(Value state) => Value.Join(3, state.Unsqueeze(3), state.Unsqueeze(3)).Reshape(0, 0, -1);

    // The output of each decoder level, [batch, width, time], from the deepest up.
    private List<Value> Decode(Value windows)
    {
        var (graph, levels) = (windows.Graph, Options.Widths().Length - 1);
        var (state, skips, outputs) = (windows, new Stack<(Value Features, Value Padding)>(), new List<Value>());
        for (var level = 0; level < levels; level++)
        {
            state = Block(state, $"down.{level}");
            var padding = state.Length(2).Apply("Mod", [graph.Integers(2)]);
            state = state.Apply("Pad", [Value.Join(0, graph.Integers(0, 0), padding, graph.Integers(0, 0, 0))]);
            skips.Push((state, padding));
            state = state.Pool("MaxPool", 2);
        }

        state = Block(state, "bottom");
        for (var level = levels - 1; level >= 0; level--)
        {
            var (skip, padding) = skips.Pop();
            var raised = Block(RepeatSamples(state), $"up.{level}");
            var length = skip.Length(2);
            var first = (raised.Length(2) - length) / graph.Integers(2); // both lengths are even
            state = Block(Value.Join(1, skip, raised.Slice(2, first, first + length)), $"merge.{level}");
            outputs.Add(state.Slice(2, padding, length));
        }

        return outputs;
    }

    private Value Block(Value input, string name) =>
        input.ConvolveSame(Weights.Of($"{name}.0")).Elu().BatchNorm(Weights.Of($"{name}.2"));
}
