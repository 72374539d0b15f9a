namespace EegFoundation.Diagnostics;

/// <summary>One thing that <see cref="Doctor"/> looked at.</summary>
/// <param name="Subject">What it is about, such as the back end or an encoder.</param>
/// <param name="Text">What was found. That of a fault also says what to do.</param>
/// <param name="IsFault">Whether it keeps the library from working, or from computing correctly.</param>
public sealed record Finding(string Subject, string Text, bool IsFault = false);
