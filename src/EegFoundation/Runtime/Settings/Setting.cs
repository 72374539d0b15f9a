namespace EegFoundation.Runtime;

/// <summary>
/// An option that remembers whether it was set, for a record that serves in two places with different defaults. Only the value
/// counts in comparisons.
/// </summary>
internal readonly record struct Setting<T>(T Value, bool IsGiven = false)
    where T : struct
{
    /// <summary>The value if it was set, and otherwise the default of the place where the record now stands.</summary>
    public T Or(T fallback) => IsGiven ? Value : fallback;

    public bool Equals(Setting<T> other) => EqualityComparer<T>.Default.Equals(Value, other.Value);

    public override int GetHashCode() => Value.GetHashCode();
}
