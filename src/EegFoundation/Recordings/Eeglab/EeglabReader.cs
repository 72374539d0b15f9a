using EegFoundation.Recordings.Eeglab.Mat;

namespace EegFoundation.Recordings.Eeglab;

/// <summary>A continuous EEGLAB set: a MAT file with the struct <c>EEG</c>, or with that struct's fields as variables.</summary>
internal static class EeglabReader
{
    private const int MostChannels = 1 << 16;
    private const long MostSamples = 1L << 40;

    private static readonly string[] Fields =
    [
        "EEG", MatFile.SamplesField, "srate", "nbchan", "pnts", "trials", "ref",
        "chanlocs", "labels", "type", "event", "latency", "duration",
    ];

    public static Recording Open(string path)
    {
        var set = new MatFile(path, Fields);
        IDisposable owned = set;
        try
        {
            var (eeg, warnings) = (Continuous(set), new List<string>());
            var rateHz = eeg["srate"] is MatNumber { Value: >= 1e-3 and <= 1e7 } rate
                ? rate.Value
                : throw set.Error($"its srate is no sampling rate");
            var (channels, samples) = ((int)Count(set, eeg, "nbchan", MostChannels), Count(set, eeg, "pnts", MostSamples));
            Action<int, long, Span<float>> read;
            if (eeg[MatFile.SamplesField] is MatText stated)
            {
                var dataPath = EeglabDataFile.Locate(set, stated.Text, warnings);
                var file = new SourceFile(dataPath);
                owned = file;
                set.Dispose();
                var matrix = EeglabDataFile.Matrix(set, dataPath, file, channels, samples);
                read = (channel, first, values) => matrix.Read(channel, first, values);
            }
            else
            {
                read = Embedded(set, eeg[MatFile.SamplesField], channels, samples);
            }

            var events = new EeglabEvents(set, eeg["event"], rateHz, samples, warnings);
            var described = EeglabChannels.Describe(eeg, channels, rateHz, samples, warnings);
            return new AssembledRecording(path, null, described, events.Segments, events.Annotations, warnings, read, owned)
            {
                StatedCuts = events.Cuts,
            };
        }
        catch
        {
            owned.Dispose();
            throw;
        }
    }

    public static MatStruct Unwrapped(MatStruct variables) => variables["EEG"] is MatStruct eeg ? Unwrapped(eeg) : variables;

    private static MatStruct Continuous(MatFile set)
    {
        var eeg = Unwrapped(set.Variables());
        if (!eeg.Fields.ContainsKey("srate"))
        {
            throw set.Error($"is a MAT file without an EEG struct or its srate: it is cut off, or no single EEGLAB set");
        }
        if (eeg.Count > 1)
        {
            throw set.Error($"holds {eeg.Count} EEGLAB sets; save each as a file of its own");
        }

        var stored = eeg[MatFile.SamplesField] is MatSamples data ? MatValue.CountOf(data.Dimensions.Skip(2)) : 1;
        var trials = eeg["trials"] is MatNumber { Value: > 1 } stated ? stated.Value : stored;
        return trials > 1
            ? throw set.Error($"is an epoched EEGLAB set of {trials} trials; only continuous recordings can be read")
            : eeg;
    }

    private static long Count(MatFile set, MatStruct eeg, string field, long most) =>
        eeg[field] is MatNumber count && count.Value >= 1 && count.Value <= most && double.IsInteger(count.Value)
            ? (long)count.Value
            : throw set.Error($"its {field} is missing, or no count from 1 to {most}");

    private static Action<int, long, Span<float>> Embedded(MatFile set, MatValue data, int channels, long samples)
    {
        if (data is not MatSamples { Dimensions: [var rows, var columns, ..], Read: { } read })
        {
            throw set.Error($"its data is missing, or neither a matrix of real numbers nor a file's name");
        }
        if (rows != channels || columns != samples)
        {
            throw set.Error($"its data is {rows} by {columns}, but nbchan is {channels} and pnts is {samples}");
        }

        return (channel, first, values) =>
        {
            if (!values.IsEmpty)
            {
                read(channel, first, values);
            }
        };
    }
}
