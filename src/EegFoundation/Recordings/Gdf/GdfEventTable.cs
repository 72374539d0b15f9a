using static System.Buffers.Binary.BinaryPrimitives;

namespace EegFoundation.Recordings.Gdf;

/// <summary>The events after the last data record, stored column by column.</summary>
internal static class GdfEventTable
{
    private const int HeadBytes = 8, MostEvents = 1 << 24;

    // The bits of the mode that add columns to the positions and codes.
    private const int ChannelsAndDurations = 2, TimeStamps = 4;

    /// <summary>In order of onset, with each start and its end as one event.</summary>
    public static List<GdfEvent> Read(SourceFile file, GdfHeader header, List<string> warnings)
    {
        var available = file.Length - header.EventsOffset;
        var head = file.Read(header.EventsOffset, (int)Math.Min(HeadBytes, available));
        if (available <= HeadBytes && !head.AsSpan().ContainsAnyExcept((byte)0))
        {
            return [];
        }

        if (head[0] is not (1 or 3 or 5 or 7))
        {
            throw file.Error($"the number of data records is wrong, or the event table is damaged: its mode is {head[0]}");
        }

        if (head.Length < HeadBytes)
        {
            throw file.Error($"the file is cut off in its event table");
        }

        var threeBytes = ReadUInt32LittleEndian(head) >> 8;
        var (count, statedHz) = header.Version < 1.94
            ? (ReadUInt32LittleEndian(head.AsSpan(4)), threeBytes)
            : (threeBytes, ReadSingleLittleEndian(head.AsSpan(4)));
        var hasDurations = (head[0] & ChannelsAndDurations) != 0;
        var usedBytes = count * (hasDurations ? 12L : 6L);

        // The time stamps come last. They give the clock's time, whereas the positions tie the events to the samples.
        var spareBytes = available - HeadBytes - usedBytes - ((head[0] & TimeStamps) != 0 ? count * 8L : 0);
        if (spareBytes < 0 || count > MostEvents)
        {
            throw file.Error($"the event table is cut off or damaged: it cannot hold {count} events");
        }

        if (spareBytes > 0)
        {
            warnings.Add($"{spareBytes} byte(s) after the event table are ignored.");
        }

        if (count == 0)
        {
            return [];
        }

        var columns = file.Read(header.EventsOffset + HeadBytes, (int)usedBytes);
        var rows = Rows(columns, (int)count, hasDurations, RateHz(file, header, statedHz));
        return [.. Joined([.. rows.Where(row => row.Code != GdfCodes.SparseSample).OrderBy(row => row.OnsetS)])];
    }

    // A rate of 0 stands for the signals', and float32 may have rounded theirs.
    private static double RateHz(SourceFile file, GdfHeader header, float statedHz)
    {
        var signalRates = header.Signals.Select(header.RateHz).OrderDescending();
        var rateHz = signalRates.FirstOrDefault(rateHz => statedHz == 0 || (float)rateHz == statedHz, statedHz);
        return rateHz is >= 1e-6 and <= 1e10 ? rateHz : throw file.Error($"damaged event table: its rate is {statedHz} Hz");
    }

    private static IEnumerable<GdfEvent> Rows(byte[] columns, int count, bool hasDurations, double rateHz) =>
        Enumerable.Range(0, count).Select(row => new GdfEvent(
            Code: ReadUInt16LittleEndian(columns.AsSpan((4 * count) + (2 * row))),
            Channel: hasDurations ? ReadUInt16LittleEndian(columns.AsSpan((6 * count) + (2 * row))) : 0,
            OnsetS: (ReadUInt32LittleEndian(columns.AsSpan(4 * row)) - 1.0) / rateHz,
            DurationS: hasDurations ? ReadUInt32LittleEndian(columns.AsSpan((8 * count) + (4 * row))) / rateHz : 0));

    // An end without a start stays an event of its own, since OpenViBE gives such codes other meanings.
    private static IEnumerable<GdfEvent> Joined(GdfEvent[] events)
    {
        var isJoined = new bool[events.Length];
        var instants = Enumerable.Range(0, events.Length).Where(row => events[row].DurationS == 0 || events[row].IsEnd);
        foreach (var rows in instants.GroupBy(row => (events[row].Code % GdfCodes.End, events[row].Channel)))
        {
            // Where every start has an end, they end in the order in which they began. Otherwise an end takes the last start.
            var isComplete = 2 * rows.Count(row => events[row].IsEnd) == rows.Count();
            var open = new LinkedList<int>();
            foreach (var row in rows)
            {
                if (!events[row].IsEnd)
                {
                    open.AddLast(row);
                }
                else if ((isComplete ? open.First : open.Last) is { Value: var start } node)
                {
                    events[start] = events[start] with { DurationS = events[row].OnsetS - events[start].OnsetS };
                    isJoined[row] = true;
                    open.Remove(node);
                }
            }
        }

        return events.Where((_, row) => !isJoined[row]);
    }
}
