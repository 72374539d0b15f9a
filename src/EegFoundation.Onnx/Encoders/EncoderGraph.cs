using EegFoundation.Encoders;
using EegFoundation.Encoders.CBraMod;
using EegFoundation.Encoders.EegNet;
using EegFoundation.Encoders.Labram;
using EegFoundation.Encoders.PublishedBiot;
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
            PublishedBiotEncoder biot => new PublishedBiotGraph(biot),
            CBraModEncoder cbramod => new CBraModGraph(cbramod),
            LabramEncoder labram => new LabramGraph(labram),
            _ => throw new EegFoundationException(
                $"{source}: the encoder '{encoder.GetName()}' cannot be exported to ONNX; "
                    + "transformer, biot, usleep, eegnet, published-biot, cbramod and labram can."),
        };

    /// <summary>What <see cref="Encoder.Embed"/> and <see cref="Encoder.Tokens"/> give.</summary>
    public abstract (Value Embedding, Value Tokens) Encode(Value windows);

    /// <summary>What the module of <see cref="Encoder.CreateHead"/> gives.</summary>
    public virtual Value Head(Value features, Weights head) => features.Linear(head);
}
