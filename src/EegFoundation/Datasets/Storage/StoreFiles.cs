using System.Runtime.InteropServices;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Storage;

/// <summary>The three files of one stored recording. Its entry is written last and marks the other two as whole.</summary>
internal sealed class StoreFiles(string store, string key)
{
    public const string FolderName = "recordings";
    private const long MostValuesHeld = 64 << 20;

    private string SamplesPath => Path.Combine(store, FolderName, key + ".npy");

    private string AnnotationsPath => Path.Combine(store, FolderName, key + ".annotations.json");

    private string EntryPath => Path.Combine(store, FolderName, key + ".json");

    /// <summary>The entry of a finished recording, or null if it has to be prepared.</summary>
    public RecordingEntry? FindFinished()
    {
        var samples = new FileInfo(SamplesPath);
        if (!File.Exists(EntryPath) || !File.Exists(AnnotationsPath) || !samples.Exists)
        {
            return null;
        }

        try
        {
            var entry = Json.Read<RecordingEntry>(EntryPath);
            return samples.Length == Position(entry, entry.Channels.Count, 0) ? entry : null;
        }
        catch (EegFoundationException)
        {
            return null; // a damaged entry is made again from its source
        }
    }

    /// <summary>Starts to write the recording. The task waits for the disk and finishes it.</summary>
    public Task Write(RecordingEntry entry, IReadOnlyList<float[]> samples, IReadOnlyList<Annotation> annotations)
    {
        // A large recording is handed to the system at once, so that it is not in memory beside the next.
        var finishSamples = samples.Count * entry.SampleCount > MostValuesHeld
            ? NpyWriter.Begin(SamplesPath, samples, entry.SampleCount)
            : WriteLater(samples, entry.SampleCount);
        void Finish()
        {
            finishSamples();
            Json.Write(AnnotationsPath, annotations);
            Json.Write(EntryPath, entry);
        }

        return Task.Factory.StartNew(Finish, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public PreparedRecording Open(RecordingEntry entry, double rateHz) =>
        new(
            entry,
            rateHz,
            (channels, first, destination) => Read(entry, channels, first, destination),
            () => Json.Read<Annotation[]>(AnnotationsPath));

    private Action WriteLater(IReadOnlyList<float[]> samples, long length) => () => NpyWriter.Write(SamplesPath, samples, length);

    private static long Position(RecordingEntry entry, int channel, long sample) =>
        NpyWriter.HeaderBytes + (((channel * entry.SampleCount) + sample) * sizeof(float));

    // Opening a file costs microseconds, and holding none open lets a store of any size train within the limit on descriptors.
    private void Read(RecordingEntry entry, IReadOnlyList<int> channels, long first, Span<float> destination)
    {
        try
        {
            using var file = File.OpenHandle(SamplesPath);
            var length = destination.Length / channels.Count;
            for (var index = 0; index < channels.Count; index++)
            {
                var bytes = MemoryMarshal.AsBytes(destination.Slice(index * length, length));
                if (RandomAccess.Read(file, bytes, Position(entry, channels[index], first)) != bytes.Length)
                {
                    throw new EndOfStreamException("It is cut off.");
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EegFoundationException(
                $"{SamplesPath}: the samples of {entry.Id} cannot be read; prepare the store again. {error.Message}",
                error);
        }
    }
}
