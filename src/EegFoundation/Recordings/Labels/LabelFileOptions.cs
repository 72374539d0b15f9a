using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Recordings.Labels;

/// <summary>
/// What a label file may leave unsaid (config section <c>data.label_files</c>). Whatever the file itself states comes first.
/// </summary>
public sealed record LabelFileOptions
{
    /// <summary>The scheme of bare numbers; by default there is none, and they are refused.</summary>
    public StageCodes? Codes { get; init; }

    /// <summary>
    /// Codes or words of your own, and the stage or class that each stands for. It comes before <see cref="Codes"/>.
    /// Its stages also apply to a recording's own annotations.
    /// </summary>
    public IReadOnlyDictionary<string, string> Map { get; init; } = new Dictionary<string, string>();

    /// <summary>The seconds that one line stands for in a file without times; 30 by default.</summary>
    [Range(0.01, 86400)]
    public double EpochS { get; init; } = 30;

    /// <summary>
    /// The table column that holds the label; by default <c>trial_type</c>, <c>stage</c>, <c>label</c> or the like.
    /// </summary>
    public string? Column { get; init; }
}
