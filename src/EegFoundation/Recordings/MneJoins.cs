namespace EegFoundation.Recordings;

/// <summary>The annotations that MNE puts on the first sample after a join of two recordings. Its exports keep them.</summary>
internal static class MneJoins
{
    public static bool IsMark(string text) => text.ToUpperInvariant() is "EDGE BOUNDARY" or "BAD BOUNDARY";
}
