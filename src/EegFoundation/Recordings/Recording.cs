namespace EegFoundation.Recordings;

/// <summary>A recording whose samples are read on demand. Reading is safe from several threads at once.</summary>
public abstract class Recording : IDisposable
{
    private protected Recording()
    {
    }

    /// <summary>The file, as messages name it.</summary>
    public abstract string Path { get; }

    /// <summary>The clock time of the first sample, if the file gives one.</summary>
    public abstract DateTime? Start { get; }

    /// <summary>The signals, without annotation channels.</summary>
    public abstract IReadOnlyList<Channel> Channels { get; }

    /// <summary>The stretches that hold samples, in order; a continuous recording has one.</summary>
    public abstract IReadOnlyList<TimeRange> Segments { get; }

    /// <summary>The annotations, in order of onset.</summary>
    public abstract IReadOnlyList<Annotation> Annotations { get; }

    /// <summary>What was odd about the file, and how it was read.</summary>
    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>The stretches between segments.</summary>
    public IReadOnlyList<TimeRange> Gaps => [.. Segments.Zip(Segments.Skip(1), (a, b) => new TimeRange(a.ToS, b.FromS))];

    /// <summary>
    /// Fills <paramref name="destination"/> with a channel's values in the file's unit. Samples are numbered as stored: the
    /// segments follow one another, and gaps take no room.
    /// </summary>
    public abstract void Read(int channel, long firstSample, Span<float> destination);

    /// <inheritdoc/>
    public void Dispose()
    {
        Close();
        GC.SuppressFinalize(this);
    }

    private protected virtual void Close()
    {
    }
}
