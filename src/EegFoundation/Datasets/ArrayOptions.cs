using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Datasets;

/// <summary>
/// What a data set's <c>.npy</c> files hold (config section <c>data.arrays</c>). Values are in µV, unless <c>data.unit</c> says
/// otherwise.
/// </summary>
public sealed record ArrayOptions
{
    /// <summary>Samples a second.</summary>
    [Range(1, 1e6)]
    public double? RateHz { get; init; }

    /// <summary>One name for each row, or for each column.</summary>
    public IReadOnlyList<string> ChannelNames { get; init; } = [];
}
