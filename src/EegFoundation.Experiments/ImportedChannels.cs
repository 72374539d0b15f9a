using EegFoundation.Models;
using EegFoundation.Recordings;

namespace EegFoundation.Experiments;

/// <summary>An imported model's montage is a part of its authors' preprocessing, so a config need not repeat it.</summary>
internal static class ImportedChannels
{
    /// <summary>The config that reads the model's channels and the eye baseline's; for any other model, as it is.</summary>
    public static ExperimentConfig Over(ExperimentConfig config, EegModel model, Action<string> warn)
    {
        if (model.Config is not { Published: not null, Input.Montage: { } montage })
        {
            return config;
        }

        var asked = config.Data.Channels;
        var namesAll = montage.All(name => asked.Any(other => ChannelName.AreSame(name, other)));

        // Channels under any reference are another imported model's, and not the user's choice.
        if (asked.Count > 0 && !namesAll && !config.Data.AnyReference)
        {
            warn(
                $"data.channels is not used: the model takes {string.Join(", ", montage)}. "
                    + "To give it other channels, import it with them.");
        }

        var channels = (namesAll ? asked : montage).Concat(config.Evaluation.EyeChannels).DistinctBy(ChannelName.Canonical);
        return config with { Data = config.Data with { Channels = [.. channels], AnyReference = true } };
    }
}
