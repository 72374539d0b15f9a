using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Frozen;

/// <summary>
/// Features on disk, in a file for each recording. A file is named by all that its values depend on, so a run that was stopped
/// finds its own again, and nothing else.
/// </summary>
internal sealed class FeatureCache : IDisposable
{
    public const string FolderName = "feature-cache";

    private readonly string folder;
    private readonly bool isTemporary;

    /// <summary>Without a run's folder, each process has a temporary one of its own.</summary>
    public FeatureCache(string? runFolder)
    {
        isTemporary = runFolder is null;
        folder = runFolder is null
            ? Directory.CreateTempSubdirectory("eegfm-features-").FullName
            : Path.Combine(runFolder, FolderName);
    }

    /// <summary>Rows with more values than this in all are worked on in blocks.</summary>
    public long MostHeldValues { get; init; } = FeatureRows.MostHeldValues;

    /// <summary>
    /// A row for each window. The ranks of <paramref name="context"/> share the recordings that are still missing.
    /// <paramref name="recipe"/> must tell <paramref name="extractor"/> from every other.
    /// </summary>
    public FeatureRows Fill(Selection windows, string recipe, FeatureExtractor extractor, string stage, RunContext context)
    {
        var ranks = isTemporary ? Communicator.OneProcess : context.Communicator;
        var recordings = windows.ByRecording().ToList();
        var files = recordings.ConvertAll(rows => FileOf(windows.WindowsIn(rows), recipe));
        var meter = new ProgressMeter(context, stage, windows.Windows.Count);
        for (var index = ranks.Rank; index < files.Count; index += ranks.Size)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (files[index].FindRowShape() is null)
            {
                Write(files[index], windows.WindowsIn(recordings[index]), extractor);
            }

            meter.Report(recordings[Math.Min(index + ranks.Size, files.Count) - 1].End.Value);
        }

        ranks.WaitForAll();
        var (shape, starts) = (CommonRowShape(files), recordings.Select(rows => rows.Start.Value).ToArray());
        return new FeatureRows(windows.Windows.Count, shape, rows => Read(files, starts, shape, rows), MostHeldValues);
    }

    /// <summary>Deletes the files, once all ranks are done with them.</summary>
    public void Remove(Communicator ranks)
    {
        ranks.WaitForAll();
        if (ranks.Writes && Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    public void Dispose()
    {
        if (isTemporary)
        {
            Remove(Communicator.OneProcess);
        }
    }

    private static long[] CommonRowShape(List<FeatureFile> files)
    {
        var shapes = files.ConvertAll(file =>
            file.FindRowShape()
            ?? throw new EegFoundationException($"{file.Path}: is missing; all ranks must see the same run folder."));
        return shapes.FindIndex(shape => !shape.SequenceEqual(shapes[0])) is >= 0 and var odd
            ? throw new EegFoundationException(
                $"{files[odd].Path}: the recordings give features of different shapes; choose their channels in data.channels.")
            : shapes[0];
    }

    private static Tensor Read(List<FeatureFile> files, int[] starts, long[] shape, int[] rows)
    {
        var values = empty([rows.Length, .. shape], float32);
        var rowBytes = (int)shape.Aggregate((long)sizeof(float), (product, size) => product * size);
        var rest = rows.Length > 0 ? values.bytes : [];
        for (var done = 0; done < rows.Length;)
        {
            var index = starts.LastAtMost(rows[done]);
            var (file, start) = (files[index], starts[index]);
            bool IsInFile(int at) => at < rows.Length && rows[at] >= start && rows[at] < start + file.Count;
            using var handle = file.Open();
            while (IsInFile(done))
            {
                var neighbours = 1;
                while (IsInFile(done + neighbours) && rows[done + neighbours] == rows[done] + neighbours)
                {
                    neighbours++;
                }

                file.Read(handle, rows[done] - start, rowBytes, rest[..(neighbours * rowBytes)]);
                rest = rest[(neighbours * rowBytes)..];
                done += neighbours;
            }
        }

        return values;
    }

    private void Write(FeatureFile file, Window[] windows, FeatureExtractor extractor)
    {
        try
        {
            file.Write(windows, extractor);
        }
        catch (EegFoundationException error) when (error.Message.StartsWith(file.Path, StringComparison.Ordinal))
        {
            var remedy = isTemporary
                ? "Make room there, or give the evaluation a folder on a larger disk."
                : "Make room there and run again; the features that are finished are kept.";
            throw new EegFoundationException(
                $"{folder}: the features of {windows[0].Recording.Id} cannot be kept on this disk. {remedy} {error.Message}",
                error);
        }
    }

    private FeatureFile FileOf(Window[] windows, string recipe)
    {
        var hash = new XxHash128();
        hash.Append(Encoding.UTF8.GetBytes($"{recipe}\n{Json.ToNode(windows[0].Recording.Entry)}"));
        foreach (var window in windows)
        {
            hash.Append(MemoryMarshal.AsBytes<long>(
                [window.First, window.Channel ?? -1, BitConverter.DoubleToInt64Bits(window.OnsetS)]));
        }

        return new FeatureFile(Path.Combine(folder, $"{hash.GetCurrentHashAsUInt128():x32}.features"), windows.Length);
    }
}
