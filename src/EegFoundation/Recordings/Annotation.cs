namespace EegFoundation.Recordings;

/// <summary>A piece of text tied to a stretch of a recording: a sleep stage, an event, a note.</summary>
/// <param name="OnsetS">Seconds from the recording's first sample.</param>
/// <param name="DurationS">Length in seconds; 0 for an instant.</param>
/// <param name="Text">The text.</param>
public sealed record Annotation(double OnsetS, double DurationS, string Text);
