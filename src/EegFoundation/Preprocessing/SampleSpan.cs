namespace EegFoundation.Preprocessing;

/// <summary>
/// <paramref name="Count"/> samples from stored index <paramref name="First"/>, the first at time <paramref name="OnsetS"/>.
/// </summary>
internal readonly record struct SampleSpan(double OnsetS, long First, long Count);
