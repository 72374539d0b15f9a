using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>What a recording's <c>channels.tsv</c> adds to its header: types, bad channels, references and units.</summary>
internal sealed class BidsChannels
{
    private readonly TextTable table;
    private readonly string[] columns;

    private BidsChannels(string path)
    {
        static int Known(string[] cells) => cells.Count(cell => TextFile.Fold(cell) is "name" or "type" or "units" or "status");
        Placeholder.Refuse(path);
        table = TextTable.Parse(path, TextFile.Read(path), Known);
        columns = [.. table.Header?.Cells.Select(TextFile.Fold) ?? []];
        if (!columns.Contains("name"))
        {
            throw new EegFoundationException($"{path}: has no header with the column 'name'.");
        }
    }

    /// <summary>A view of the recording whose channels know what the table says; it needs no disposing.</summary>
    public static Recording Describe(Recording recording, DataOptions options, Action<string> warn)
    {
        if (!File.Exists(recording.Path))
        {
            return recording;
        }

        var channels = TypedByModality(recording);
        try
        {
            channels = Bids.Sidecar(recording.Path, "channels") is { } path
                ? new BidsChannels(path).ApplyTable(channels, options, warn)
                : channels;
        }
        catch (EegFoundationException error) when (options.Channels.Count > 0)
        {
            warn($"{error.Message} The channels are read without it.");
        }

        return new AssembledRecording(
            recording.Path,
            recording.Start,
            channels,
            recording.Segments,
            recording.Annotations,
            recording.Warnings,
            recording.Read,
            null)
        {
            ExcludedRanges = recording.Excluded,
        };
    }

    // Depth electrodes and grids are lettered and numbered freely, so their C3 is no site on the scalp.
    private static IReadOnlyList<Channel> TypedByModality(Recording recording)
    {
        // An MEG file may hold EEG too, and says which channels those are.
        var modality = Bids.Modality(recording.Path);
        var isTypedMeg = modality == "meg" && recording.Channels.All(channel => channel.StatedType is not null);
        return modality is null or "eeg" || isTypedMeg
            ? recording.SitedChannels
            : [.. recording.Channels.Select(channel => channel with { StatedType = modality.ToUpperInvariant() })];
    }

    private List<Channel> ApplyTable(IReadOnlyList<Channel> channels, DataOptions options, Action<string> warn)
    {
        var rows = channels.Select(RowOf).ToList();
        if (!table.Rows.Any())
        {
            warn($"{table.Path}: lists no channels, so they are judged by their labels.");
        }

        var unmatched = table.Rows.Where(row => !rows.Contains(row)).Select(row => Cell(row, "name")).OfType<string>().ToList();
        if (unmatched.Count > 0)
        {
            warn($"{table.Path}: its rows for {string.Join(", ", unmatched)} match no channel, and are not used.");
        }

        var described = channels.Zip(rows, (channel, row) => row is null ? channel : ApplyRow(channel, row)).ToList();
        var conflicts = described
            .Zip(rows, (channel, row) => (Channel: channel, Stated: row is null ? null : Cell(row, "units")))
            .Where(entry => options.UnitOf(entry.Channel) is null && IsRead(entry.Channel, options))
            .Where(entry => VoltageUnit.Microvolts(entry.Stated ?? "") is { } stated && stated != entry.Channel.Microvolts)
            .GroupBy(entry => (entry.Stated, entry.Channel.Unit), entry => entry.Channel.Label);
        foreach (var conflict in conflicts)
        {
            warn(
                $"{table.Path}: gives '{conflict.Key.Stated}' for {string.Join(", ", conflict)}, but the recording's header "
                    + $"gives '{conflict.Key.Unit}', which is used. If that is wrong, set data.unit or data.channel_units.");
        }

        return described;
    }

    private static bool IsRead(Channel channel, DataOptions options) =>
        options.Channels.Count > 0 || channel.StatedType is null or Channel.EegType;

    private Channel ApplyRow(Channel channel, TextRow row)
    {
        if (channel.Microvolts is null && Cell(row, "units") is { } unit && VoltageUnit.Microvolts(unit) is { } microvolts)
        {
            channel = channel with { Unit = unit, Microvolts = microvolts };
        }

        return channel with
        {
            StatedType = Cell(row, "type") is { } type ? TextFile.Fold(type).ToUpperInvariant() : channel.StatedType,
            IsMarkedBad = Cell(row, "status") is { } status ? TextFile.Fold(status) == "bad" : channel.IsMarkedBad,
            Reference = channel.Reference ?? ChannelName.AsReference(Cell(row, "reference") ?? ""),
        };
    }

    private TextRow? RowOf(Channel channel) =>
        table.Rows.FirstOrDefault(row => Cell(row, "name") == channel.Label)
        ?? table.Rows.FirstOrDefault(row => ChannelName.AreSame(Cell(row, "name") ?? "", channel.Label));

    private string? Cell(TextRow row, string column)
    {
        var cell = row[Array.IndexOf(columns, column)];
        return TextFile.Fold(cell) is "" or "na" or "nan" or "null" ? null : cell;
    }
}
