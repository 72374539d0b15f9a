namespace EegFoundation.Datasets.Discovery;

/// <summary>What a file is used as, or why it is left out. <paramref name="Key"/> names it to programs.</summary>
internal sealed record FileUse(string Key, string Text, bool IsUsed = false)
{
    public static readonly FileUse Recording = new("recording", "used as a recording", true);
    public static readonly FileUse Part = new("recording_part", "used as a recording's samples, markers or channel list", true);
    public static readonly FileUse Labels = new("label_file", "used as a label file", true);
    public static readonly FileUse Unusable = new("unusable_recording", "a recording that cannot be used");
    public static readonly FileUse Duplicate = new("duplicate", "a duplicate of another recording");
    public static readonly FileUse OfLeftOut = new("of_left_out_recording", "belongs to a recording that is left out");
    public static readonly FileUse Foreign = new("unreadable_format", "data in a format that cannot be read");
    public static readonly FileUse Array = new("array", "a NumPy array, which needs data.arrays.rate_hz and channel_names");
    public static readonly FileUse Unpaired = new("unpaired_label_file", "a label file that no recording pairs with");
    public static readonly FileUse NoLabels = new("unreadable_label_file", "named like a label file, but not readable as one");
    public static readonly FileUse Manifest = new("manifest", "a manifest, which is read only if given in place of the folder");
    public static readonly FileUse Absent = new("unavailable", "not fetched, or cannot be opened");
    public static readonly FileUse Prediction = new("prediction", "written by eegfm predict");
    public static readonly FileUse BidsMetadata = new("bids_metadata", "BIDS metadata that is not needed");
    public static readonly FileUse WfdbExtra = new("wfdb_extra", "a WFDB file that is not needed, such as heartbeats or a copy");
    public static readonly FileUse NotRaw = new("bids_not_raw", "in a BIDS folder that holds no raw data");
    public static readonly FileUse Ours = new("store_or_run", "the folder of a store or a run");
    public static readonly FileUse Repeated = new("repeated_folder", "a folder that is searched under another name");
    public static readonly FileUse Hidden = new("hidden", "a hidden file or folder");
    public static readonly FileUse Backup = new("backup", "a backup copy");
    public static readonly FileUse Unfinished = new("unfinished", "not written to its end");
    public static readonly FileUse Other = new("other", "not recognised as a recording or a label file");
}

/// <summary>One file's fate. A path that ends in a separator stands for a whole folder.</summary>
internal sealed record PlannedFile(string Path, FileUse Use)
{
    /// <summary>The recording that it belongs to.</summary>
    public RecordingSource? Source { get; init; }

    /// <summary>A whole message on this file, where there is more to say than its use.</summary>
    public string? Detail { get; init; }

    /// <summary>Passes on what could cost a recording its labels, or give it wrong ones.</summary>
    public void Warn(Action<string> warn)
    {
        FileUse[] bearOnLabels = [FileUse.Labels, FileUse.Unpaired, FileUse.NoLabels, FileUse.Manifest];
        if (Detail is not null && bearOnLabels.Contains(Use))
        {
            warn(Detail);
        }
    }
}
