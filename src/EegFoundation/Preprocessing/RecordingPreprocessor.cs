using System.Runtime.ExceptionServices;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Preprocessing;

/// <summary>Filters, resamples, checks and scales whole recordings. Only the result is ever held whole in memory.</summary>
internal static class RecordingPreprocessor
{
    private const long CollectAboveValues = 8 << 20;

    /// <summary>
    /// Prepares <paramref name="channels"/> on up to <paramref name="threads"/> threads, which do not affect the result.
    /// </summary>
    public static PreparedSignal Prepare(
        Recording recording,
        IReadOnlyList<int> channels,
        PreprocessingOptions options,
        int threads,
        CancellationToken cancellation = default)
    {
        Options.Validate(options, "preprocessing");
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        var timeline = new Timeline(recording.Segments);
        var layout = timeline.Layout(options.RateHz);
        if (layout.Sum(segment => segment.Count) > Array.MaxLength)
        {
            throw new EegFoundationException(
                Invariant($"{recording.Path}: too long to prepare at {options.RateHz} Hz; ")
                    + Invariant($"lower preprocessing.rate_hz or split the file."));
        }

        var warnings = new List<string>();
        var designs = channels
            .Select(index => recording.Channels[index].RateHz)
            .Distinct()
            .ToDictionary(
                rateHz => rateHz,
                rateHz => (Filter: Design(rateHz, options, warnings), Resampler: new Resampler(rateHz, options.RateHz)));
        var faults = RawFaults.Find(
            recording, channels, timeline, options.RejectFlatS, (count, job) => For(count, parallel, job));
        var pipelines = new ChannelPipeline[channels.Count];
        For(channels.Count, parallel, i =>
        {
            var (filter, resampler) = designs[recording.Channels[channels[i]].RateHz];
            pipelines[i] = new ChannelPipeline(recording, channels[i], timeline, faults[i], filter, resampler);
        });

        if (channels.Count * layout.Sum(segment => segment.Count) > CollectAboveValues)
        {
            GC.Collect(); // the samples of the recording before, which would otherwise double the peak
        }

        // The channels take turns at each block, which the file then gives in one read.
        var jobs = pipelines.SelectMany(pipeline => pipeline.Plan(layout).Index()).OrderBy(job => job.Index).ToArray();
        For(jobs.Length, parallel, i => jobs[i].Item());
        For(pipelines.Length, parallel, i => pipelines[i].MarkOutOfRange(layout, options));

        var kept = Keep(pipelines, warnings);
        SampleSpan[] usable =
        [
            .. timeline
                .Runs(second => !kept.Any(pipeline => pipeline.IsBad(second)))
                .Select(run => timeline.Samples(run, layout, options.RateHz))
                .Where(span => span.Count > 0),
        ];
        var scaled = new PreparedChannel[kept.Length];
        For(kept.Length, parallel, i =>
            scaled[i] = ChannelScaler.Scale(kept[i].Source.Label, kept[i].Unit, kept[i].Samples, usable, options));

        TimeRange[] Marked(Func<ChannelPipeline, bool[]> marks) =>
            [.. timeline.Runs(second => kept.Any(pipeline => marks(pipeline)[second])).Select(timeline.Times)];
        return new PreparedSignal(
            options.RateHz,
            scaled,
            [.. kept.Select(pipeline => pipeline.Samples)],
            layout,
            usable,
            Marked(pipeline => pipeline.Faults.Flat),
            Marked(pipeline => pipeline.OutOfRange),
            [.. warnings.Select(warning => $"{recording.Path}: {warning}")]);
    }

    private static SosFilter Design(double rateHz, PreprocessingOptions options, List<string> warnings)
    {
        var nyquistHz = Math.Min(rateHz, options.RateHz) / 2;
        double? Edge(double? edgeHz, string key)
        {
            if (edgeHz is null || edgeHz < nyquistHz)
            {
                return edgeHz;
            }

            warnings.Add(
                Invariant($"preprocessing.{key} ({edgeHz} Hz) is not applied to channels recorded at {rateHz} Hz: ")
                    + Invariant($"it is not below the Nyquist frequency, {nyquistHz} Hz."));
            return null;
        }

        var band = FilterDesign.BandPass(
            rateHz,
            Edge(options.HighPassHz, "high_pass_hz"),
            Edge(options.LowPassHz, "low_pass_hz"),
            options.FilterOrder);
        var notches = options
            .NotchesHz.Where(notchHz => notchHz < rateHz / 2)
            .SelectMany(notchHz => FilterDesign.Notch(rateHz, notchHz, options.NotchQ).Sections);
        return new SosFilter(band.Sections.Concat(notches));
    }

    // One dead electrode must not cost the night.
    private static ChannelPipeline[] Keep(ChannelPipeline[] pipelines, List<string> warnings)
    {
        var good = pipelines.Where(pipeline => !pipeline.IsMostlyBad).ToArray();
        var kept = good.Length > 0 ? good : pipelines;
        warnings.AddRange(
            pipelines
                .Except(kept)
                .Select(pipeline =>
                    DeadChannel.Warning(
                        pipeline.Source.Label,
                        "it is flat or out of range for more than half of the recording. "
                            + "If its unit is wrong, set data.channel_units.")));
        warnings.AddRange(
            kept.Where(pipeline => pipeline.Faults.NonFinite.Contains(true))
                .Select(pipeline =>
                    $"Channel '{pipeline.Source.Label}' has samples that are not finite; "
                    + "their seconds are rejected as out of range."));
        return kept;
    }

    // A failed read must reach the user as itself, not wrapped.
    private static void For(int count, ParallelOptions parallel, Action<int> body)
    {
        try
        {
            Parallel.For(0, count, parallel, body);
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }
}
