using static System.FormattableString;

namespace EegFoundation.Recordings.Wfdb;

/// <summary>Opens a record of one segment. Its annotations are in files of their own, which are read as label files.</summary>
internal static class WfdbReader
{
    public static Recording Open(string path)
    {
        var (header, sources, warnings) = (new WfdbHeader(path), new OpenFiles(), new List<string>());
        try
        {
            var files = header
                .SignalsByFile()
                .ConvertAll(signals => new WfdbSignalFile(sources.Open(header.PathOf(signals[0])), signals));
            var frames = Frames(header, files, warnings);
            var places = files.SelectMany(file => file.Signals.Select((_, index) => (File: file, Index: index))).ToList();
            var signals = files.SelectMany(file => file.Signals).ToList();
            var uncalibrated = signals.FindAll(signal => !signal.IsCalibrated);
            if (uncalibrated.Count > 0)
            {
                warnings.Add(
                    Invariant($"The header gives no gain for {Labels(uncalibrated)}; {WfdbSignal.DefaultGain} steps a unit are ")
                        + "assumed, so the amplitude may be wrong.");
            }

            var unlike = signals.Where((_, at) => !places[at].File.StartsAsStated(places[at].Index)).ToList();
            if (unlike.Count > 0)
            {
                warnings.Add(
                    $"The first sample of {Labels(unlike)} is not the one that the header gives; "
                        + "check that the header and the signal file belong together.");
            }

            var start = WfdbStart.Of(header, warnings);
            var channels = signals.ConvertAll(signal =>
                new Channel(
                    signal.Label, header.FrameRateHz * signal.SamplesPerFrame, signal.Unit, frames * signal.SamplesPerFrame));
            return new AssembledRecording(
                path,
                start.Moment,
                channels,
                frames > 0 ? [new TimeRange(0, frames / header.FrameRateHz)] : [],
                [],
                warnings,
                (channel, first, destination) => places[channel].File.Read(places[channel].Index, first, destination, frames),
                sources)
            {
                UndatedStart = start.TimeOfDay,
            };
        }
        catch
        {
            sources.Dispose();
            throw;
        }
    }

    private static long Frames(WfdbHeader header, List<WfdbSignalFile> files, List<string> warnings)
    {
        var (shortest, longest) = (files.MinBy(file => file.StoredFrames)!, files.MaxBy(file => file.StoredFrames)!);
        var frames = header.Frames ?? shortest.StoredFrames;
        if (shortest.StoredFrames < frames)
        {
            var name = shortest.Signals[0].FileName;
            throw header.Error($"its signal file {name} is cut off: it holds {shortest.StoredFrames} of {frames} frames");
        }

        // Writers pad a file to a whole pair or block of samples, which is not worth a word.
        if (longest.StoredFrames - frames > Math.Max(1024, header.FrameRateHz))
        {
            var name = longest.Signals[0].FileName;
            warnings.Add(Invariant($"{name} holds {longest.StoredFrames} frames; the record has {frames}."));
        }
        return frames;
    }

    private static string Labels(List<WfdbSignal> signals) => string.Join(", ", signals.Select(signal => signal.Label));

    private sealed class OpenFiles : IDisposable
    {
        private readonly List<SourceFile> files = [];

        public SourceFile Open(string path)
        {
            files.Add(new SourceFile(path));
            return files[^1];
        }

        public void Dispose() => files.ForEach(file => file.Dispose());
    }
}
