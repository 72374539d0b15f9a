using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Experiments;

/// <summary>What a sweep varies.</summary>
public sealed record SweepOptions
{
    /// <summary>
    /// Config keys with their values, such as <c>task.mask_rate=0.25,0.5</c>; every combination is a setting. A value is YAML, so
    /// a list goes in brackets. With none, the default, only the seed varies.
    /// </summary>
    public IReadOnlyList<string> Vary { get; init; } = [];

    /// <summary>How many seeds each setting is run with, counted up from the config's; 1 by default.</summary>
    [Range(1, 1000)]
    public int Seeds { get; init; } = 1;

    /// <summary>A run or model folder that every run starts from; by default none.</summary>
    public string? From { get; init; }
}
