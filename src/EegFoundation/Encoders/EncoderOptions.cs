using EegFoundation.Runtime;

namespace EegFoundation.Encoders;

/// <summary>
/// The settings of an encoder (config section <c>encoder</c>). A subclass is found by name in configs and model folders.
/// </summary>
public abstract record EncoderOptions
{
    /// <summary>How channels are combined if the encoder takes one at a time; by default they are averaged.</summary>
    public ChannelPooling ChannelPooling { get; init; } = ChannelPooling.Average;

    /// <summary>Whether the encoder sees one channel at a time, as by default, or a whole montage at once.</summary>
    public virtual bool TakesOneChannel => true;

    internal bool NeedsMontage => !TakesOneChannel || ChannelPooling == ChannelPooling.Join;

    /// <summary>Channels that it takes, for trying it without data.</summary>
    internal virtual IReadOnlyList<string> ExampleMontage => ["C3", "C4"];

    /// <summary>Whether release 0.1 would overlook one of these settings, and so compute other features.</summary>
    internal virtual bool NeedsFormat2 => false;

    /// <summary>
    /// The settings of the same network, with the same tensors, that takes its features after <paramref name="layer"/>. Null, as
    /// by default, if it has no such choice.
    /// </summary>
    public virtual EncoderOptions? AtLayer(int layer) => null;

    /// <summary>Builds the encoder on the CPU, with weights from torch's random state. The caller disposes it.</summary>
    public Encoder Build(SignalShape input)
    {
        Options.Validate(this, "encoder");
        if (NeedsMontage && input.Montage is not { Count: > 0 })
        {
            throw new EegFoundationException(
                $"The encoder '{Registry.NameOf(GetType())}' needs a montage with these settings, and got none.");
        }

        var encoder = Create(input);
        encoder.RegisterFields();
        return encoder;
    }

    /// <summary>Calls the encoder's constructor.</summary>
    protected abstract Encoder Create(SignalShape input);
}
