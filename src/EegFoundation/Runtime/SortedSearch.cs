namespace EegFoundation.Runtime;

/// <summary>Places in an array or a list of ascending values. Of several that equal the sought one, any may be given.</summary>
internal static class SortedSearch
{
    /// <summary>The count, if all values are smaller.</summary>
    public static int FirstAtLeast<T>(this T[] sorted, T value) => AtOrAfter(Array.BinarySearch(sorted, value));

    /// <summary>−1, if all values are greater.</summary>
    public static int LastAtMost<T>(this T[] sorted, T value) => AtOrBefore(Array.BinarySearch(sorted, value));

    /// <inheritdoc cref="LastAtMost{T}(T[], T)"/>
    public static int LastAtMost<T>(this List<T> sorted, T value) => AtOrBefore(sorted.BinarySearch(value));

    private static int AtOrAfter(int found) => found >= 0 ? found : ~found;

    private static int AtOrBefore(int found) => found >= 0 ? found : ~found - 1;
}
