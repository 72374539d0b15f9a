using EegFoundation.Encoders;
using EegFoundation.Encoders.EegNet;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Encoders.USleep;
using EegFoundation.Onnx.Graphs;
using EegFoundation.Runtime;

namespace EegFoundation.Onnx.Encoders;

/// <summary>Writes the computation of one family of encoders, from its options and its state dict.</summary>
internal abstract class EncoderGraph(Encoder encoder)
{
    public Encoder Encoder { get; } = encoder;

    protected Weights Weights { get; } = new(encoder.state_dict());

    /// <summary><paramref name="source"/> is named in the refusal of any other encoder.</summary>
    public static EncoderGraph Of(Encoder encoder, string source) =>
        encoder switch
        {
            TransformerEncoder => new TransformerGraph(encoder),
            USleepEncoder => new USleepGraph(encoder),
            EegNetEncoder => new EegNetGraph(encoder),
            _ => throw new EegFoundationException(
                $"{source}: the encoder '{encoder.GetName()}' cannot be exported to ONNX; "
                    + "transformer, biot, usleep and eegnet can."),
        };

    /// <summary>What <see cref="Encoder.Embed"/> and <see cref="Encoder.Tokens"/> give.</summary>
    public abstract (Value Embedding, Value Tokens) Encode(Value windows);

    /// <summary>What the module of <see cref="Encoder.CreateHead"/> gives.</summary>
    public virtual Value Head(Value features, Weights head) => features.Linear(head);
}
