using EegFoundation.Models;
using EegFoundation.Recordings;

namespace EegFoundation.Experiments;

/// <summary>An imported model's montage is a part of its authors' preprocessing, so a config need not repeat it.</summary>
internal static class ImportedChannels
{
    /// <summary>The config that reads the model's channels, and the eye baseline's. For any other model it stays as it is.</summary>
    public static ExperimentConfig Over(ExperimentConfig config, EegModel model, Action<string> warn)
    {
        if (model.Config is not { Published: not null, Input.Montage: { } montage })
        {
            return config;
        }

        var asked = config.Data.Channels;
        var namesAll = montage.All(name => asked.Any(other => ChannelName.AreSame(name, other)));
        if (asked.Count > 0 && !namesAll)
        {
            warn(
                $"data.channels is not used: the model takes {string.Join(", ", montage)}. "
                    + "To give it other channels, import it with them.");
        }

        var channels = (namesAll ? asked : montage).Concat(config.Evaluation.EyeChannels).DistinctBy(ChannelName.Canonical);
        return config with { Data = config.Data with { Channels = [.. channels], AnyReference = true } };
    }
}
