using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>Brings a recording's annotations, triggers and label files onto its time axis.</summary>
internal static class LabelLoader
{
    // Two files round the time of one event differently, to the sample or to the millisecond.
    private const double SameTimeS = 0.011;

    /// <summary>
    /// In order of onset. Stages in label files replace the recording's own, and those of several files are merged by majority.
    /// An <c>events.tsv</c> replaces its other events, and an event that several files give counts once.
    /// </summary>
    public static IReadOnlyList<Annotation> Load(
        RecordingSource source,
        Recording recording,
        LabelFileOptions options,
        Action<string> warn)
    {
        var files = source.LabelPaths.Select(path => Read(path, source, recording, options, warn)).OfType<LabelFile>().ToList();
        var own = LabelFile.Of(recording, options);
        var notes = Events(files, own, recording, warn).Concat(Stages(files, own, recording, warn));
        return [.. notes.Distinct().OrderBy(note => note.OnsetS)];
    }

    private static LabelFile? Read(
        string path,
        RecordingSource source,
        Recording recording,
        LabelFileOptions options,
        Action<string> warn)
    {
        var isDoubtful = source.Doubtful.Contains(path);
        try
        {
            var file = isDoubtful ? LabelFile.TryRead(path, options) : LabelFile.Read(path, options);
            foreach (var warning in file?.Warnings ?? [])
            {
                warn($"{path}: {warning}");
            }
            if (file is not { Annotations.Count: > 0 })
            {
                warn($"{path}: holds no annotations, so it gives {source.Id} no labels.");
                return null;
            }

            // Damaged times show when the stages are laid out, and must do so while the file can still be passed over.
            _ = file.Grid();
            return new LabelAlignment(file, recording, warn).Aligned();
        }
        catch (EegFoundationException error) when (isDoubtful)
        {
            warn($"{error.Message} It gives {source.Id} no labels.");
            return null;
        }
    }

    private static IReadOnlyList<Annotation> Stages(
        List<LabelFile> files,
        LabelFile own,
        Recording recording,
        Action<string> warn)
    {
        var scorers = files.Where(file => file.Stages().Count > 0).DefaultIfEmpty(own).ToList();
        scorers.ForEach(scorer => ScoringChecks.Run(scorer, LabelAlignment.EndS(recording), warn));
        if (scorers[0] != own && own.Stages().Count > 0)
        {
            warn($"{recording.Path}: its own sleep stages give way to those of {scorers[0].Path}.");
        }

        // A vote between NREM and N2 would mean nothing.
        var isCoarse = scorers.ToLookup(scorer => scorer.Grid()?.IsCoarse == true);
        if (isCoarse.Count > 1)
        {
            scorers = [.. isCoarse[false]];
            warn($"{isCoarse[true].First().Path}: its stages give way to the finer ones of {scorers[0].Path}.");
        }
        return scorers.Count > 1 ? ScorerVote.Merge(scorers, warn) : scorers[0].Stages();
    }

    private static List<Annotation> Events(List<LabelFile> files, LabelFile own, Recording recording, Action<string> warn)
    {
        var events = new List<Annotation>();
        void AddNew(IEnumerable<Annotation> notes)
        {
            var known = events.GroupBy(note => note.Text).ToDictionary(same => same.Key, Onsets);
            events.AddRange(notes.Where(note => !known.TryGetValue(note.Text, out var onsets) || !IsAmong(note, onsets)));
        }

        files.ForEach(file => AddNew(file.Events()));
        if (files.Find(file => EventsSidecar.IsEventsTable(file.Path)) is not { } table)
        {
            AddNew(own.Events());
            AddNew(recording.Triggers);
            return events;
        }

        var listed = Onsets(table.Annotations);
        var lost = own.Events().Concat(recording.Triggers).Count(note =>
            !IsAmong(note, listed) && !note.Text.StartsWith("New Segment/", StringComparison.Ordinal));
        if (lost > 0)
        {
            warn($"{table.Path}: replaces the events of {recording.Path}, {lost} of which it does not list.");
        }
        return events;
    }

    private static double[] Onsets(IEnumerable<Annotation> notes) => [.. notes.Select(note => note.OnsetS).Order()];

    private static bool IsAmong(Annotation note, double[] onsets)
    {
        var next = onsets.FirstAtLeast(note.OnsetS - SameTimeS);
        return next < onsets.Length && onsets[next] <= note.OnsetS + SameTimeS;
    }
}
