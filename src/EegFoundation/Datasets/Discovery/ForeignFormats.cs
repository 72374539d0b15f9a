namespace EegFoundation.Datasets.Discovery;

/// <summary>Recognises formats that have no reader, so that their recordings are counted and not passed over.</summary>
internal static class ForeignFormats
{
    private static readonly HashSet<string> Recordings = new(
        ".cnt .xdf .nwb .trc .mef .egi .cdt .nxe .bcd .erd .easy .nedf .e .sig .smr .ncs .wfdb".Split(' '),
        StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> Data = new(
        ".fdt .eeg .raw .bin .mat .h5 .hdf5 .npz .pkl .parquet .edfz .gz .zip .rar .7z .tar .tgz .bz2 .xz".Split(' '),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Null for a file that is none of them.</summary>
    public static FileRole? RoleOf(string path, ReadOnlySpan<byte> head)
    {
        var extension = Path.GetExtension(path);
        if (Recordings.Contains(extension) || head.StartsWith("XDF:"u8))
        {
            return FileRole.ForeignRecording;
        }

        var isContainer = head.StartsWith("MATLAB "u8) || head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];
        var isSamples = extension.Equals(".dat", StringComparison.OrdinalIgnoreCase) && head.Contains((byte)0);
        return Data.Contains(extension) || isContainer || isSamples ? FileRole.ForeignData : null;
    }
}
