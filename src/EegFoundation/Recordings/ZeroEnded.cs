namespace EegFoundation.Recordings;

/// <summary>Texts as C stores them, after whose end writers leave whatever was in memory.</summary>
internal static class ZeroEnded
{
    /// <summary>The bytes before the first zero, or all if there is none.</summary>
    public static ReadOnlySpan<byte> Content(ReadOnlySpan<byte> field)
    {
        var end = field.IndexOf((byte)0);
        return end < 0 ? field : field[..end];
    }
}
