using System.Runtime.CompilerServices;

namespace EegFoundation.Kernels;

/// <summary>
/// Asks for memory that is needed next, a piece after each tile of a product. Loading it then overlaps with the sums.
/// </summary>
internal unsafe struct ReadAhead(float* start, int values, int pieces)
{
    private const int LineValues = 16;
    private readonly float* end = start + values;
    private readonly int linesAPiece = (values / LineValues / Math.Max(1, pieces)) + 1;
    private float* next = start;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Piece()
    {
        for (var line = 0; line < linesAPiece && next < end; line++, next += LineValues)
        {
            CacheLines.PrefetchForLater(next);
        }
    }
}
