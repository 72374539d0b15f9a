namespace EegFoundation.Datasets.Windows;

/// <summary>
/// A batch cut into groups of neighbouring places, each filled from one recording. Groups differ in size by at most one, and
/// none is smaller than <paramref name="LeastSize"/> unless the whole batch is.
/// </summary>
internal sealed record BatchGroups(int BatchSize, int LeastSize)
{
    public int Count => Math.Max(1, BatchSize / LeastSize);

    /// <summary>Each group's first place and size.</summary>
    public IEnumerable<(int First, int Size)> Places =>
        Enumerable.Range(0, Count).Select(group => (First(group), First(group + 1) - First(group)));

    /// <summary>The group of a sample, where samples and groups are both numbered through all steps.</summary>
    public long GroupOf(long sample)
    {
        var (step, place) = Math.DivRem(sample, BatchSize);
        return (step * Count) + (place * Count / BatchSize);
    }

    // Rounded up, which makes it the inverse of GroupOf.
    private int First(int group) => (int)((((long)group * BatchSize) + Count - 1) / Count);
}
