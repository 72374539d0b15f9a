namespace EegFoundation.Recordings;

/// <summary>A stretch of time, in seconds from a recording's first sample.</summary>
/// <param name="FromS">Its start, included.</param>
/// <param name="ToS">Its end, not included.</param>
public readonly record struct TimeRange(double FromS, double ToS)
{
    /// <summary>Its length in seconds.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public double DurationS => ToS - FromS;
}
