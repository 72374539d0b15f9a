using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders;
using EegFoundation.Runtime;

namespace EegFoundation.Models;

/// <summary>
/// Which features are taken from a pretrained encoder (config section <c>evaluation.features</c>). What is left unset stays as
/// the model has it.
/// </summary>
public sealed record FeatureOptions : IValidatableObject
{
    /// <summary>
    /// The transformer layer after which features are taken, counted from 1; 0 takes them before the transformer. By default
    /// the model's own choice holds.
    /// </summary>
    [Range(0, 256)]
    public int? Layer { get; init; }

    /// <summary>How channels are combined, for an encoder that takes one at a time; by default as the model does.</summary>
    public ChannelPooling? ChannelPooling { get; init; }

    /// <summary>
    /// The channels that are joined, in this order; naming them implies joining. In an evaluation that asks for joining, they are
    /// by default those that all labelled recordings have.
    /// </summary>
    public IReadOnlyList<string> Montage { get; init; } = [];

    internal bool ChoosesNothing => Layer is null && !ChoosesChannels;

    internal bool LeavesMontageOpen => ChannelPooling == Encoders.ChannelPooling.Join && Montage.Count == 0;

    private bool ChoosesChannels => ChannelPooling is not null || Montage.Count > 0;

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (Montage.Count > 0 && ChannelPooling == Encoders.ChannelPooling.Average)
        {
            yield return new("montage names channels to join, but the channels are to be averaged.");
        }

        if (Montage.Where((name, index) => Montage.Take(index).Any(other => Recordings.ChannelName.AreSame(name, other))).Any())
        {
            yield return new("montage names a channel twice.");
        }
    }

    /// <summary>The same network under these choices. Errors name the keys under <paramref name="section"/>.</summary>
    internal ModelConfig Over(ModelConfig model, string section)
    {
        Options.Validate(this, section);
        model = Layer is { } layer ? model with { Encoder = AtLayer(model.Encoder, layer, section) } : model;
        return ChoosesChannels ? WithChannels(model, section) : model;
    }

    private static EncoderOptions AtLayer(EncoderOptions encoder, int layer, string section)
    {
        var refusal = $"{section}.layer is {layer}, which the encoder '{Registry.NameOf(encoder.GetType())}' cannot give";
        var chosen = encoder.AtLayer(layer) ?? throw new EegFoundationException($"{refusal}: it has no choice of layers.");
        try
        {
            return Options.Validate(chosen, "");
        }
        catch (EegFoundationException fault)
        {
            throw new EegFoundationException($"{refusal}: {fault.Message}", fault);
        }
    }

    private ModelConfig WithChannels(ModelConfig model, string section)
    {
        if (!model.Encoder.TakesOneChannel)
        {
            throw new EegFoundationException(
                $"{section}.{(ChannelPooling is null ? "montage" : "channel_pooling")} cannot be chosen for the encoder "
                    + $"'{Registry.NameOf(model.Encoder.GetType())}', which takes its whole montage at once "
                    + $"({string.Join(", ", model.Input.Montage ?? [])}).");
        }

        var pooling = ChannelPooling ?? Encoders.ChannelPooling.Join;
        var montage =
            pooling == Encoders.ChannelPooling.Average ? null
            : Montage.Count > 0 ? Montage
            : model.Input.Montage ?? throw new EegFoundationException($"{section}.montage must name the channels to join.");
        return model with
        {
            Encoder = model.Encoder with { ChannelPooling = pooling },
            Input = model.Input with { Montage = montage },
        };
    }
}
