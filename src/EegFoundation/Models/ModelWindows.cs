using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Models;

/// <summary>Cuts a raw recording into a model's windows. It needs no network, so an exported model reads alike.</summary>
internal static class ModelWindows
{
    public static PreprocessedWindows ReadWindows(
        this ModelReader reader, string path, double? windowS, ReadingOptions? options, RunContext? context) =>
        SettingNames.InCode.Reword(context ?? new RunContext(), reworded =>
        {
            var (recording, rest) = reader.Open(path, options ?? new ReadingOptions(), reworded);
            using (recording)
            {
                var (prepared, windows, seconds) = reader.Tile(recording, windowS, rest, reworded);
                var (samples, montage) = (prepared.Samples(seconds), reader.Montage);
                var signals = new List<float[]>();
                new WindowFeatures(samples, montage, CPU, reworded)
                    .ForEachBatch(windows, read => read.flatten(1), (_, rows) => signals.AddRange(rows.ToRows()));
                return new PreprocessedWindows(
                    [.. windows.Select(window => window.OnsetS)], montage ?? [.. prepared.ChannelNames], samples, signals);
            }
        });

    public static (PreparedRecording Prepared, IReadOnlyList<Window> Usable, double WindowS) Tile(
        this ModelReader reader, Recording recording, double? windowS, ReadingOptions options, RunContext context)
    {
        Options.Validate(options, "");
        var seconds = Options.Validate(new LabelOptions { WindowS = windowS ?? reader.Data.Labels.WindowS }, "").WindowS;
        var prepared = reader.Prepare(recording, options, context);
        var grid = WindowGrid.Tile(prepared, seconds, options.StartS);
        if (grid.Usable.Count == 0)
        {
            throw new EegFoundationException(
                FormattableString.Invariant($"{recording.Path}: has no window of {seconds} s with usable signal."));
        }

        if (grid.Rejected > 0)
        {
            context.Warn($"{recording.Path}: {grid.Rejected} flat or out-of-range windows are left out.");
        }

        return (prepared, grid.Usable, seconds);
    }
}
