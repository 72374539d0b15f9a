using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>Gives a recording the files whose names point to it and whose content is labels.</summary>
internal sealed class LabelPairing
{
    private const string Remedy = "Name it like its recording and put it beside it, or list them in a manifest.";
    private readonly LabelFileOptions options;
    private readonly ILookup<string, Candidate> candidates;
    private readonly BidsSidecars sidecars = new();

    public LabelPairing(string root, IReadOnlyList<FoundFile> files, LabelFileOptions options)
    {
        this.options = options;
        var names = new NameMatching(root, files);
        var all = new List<(string Recording, Candidate Candidate)>();
        foreach (var file in files.Where(file => file.Role == FileRole.MaybeLabels))
        {
            var (recordings, fit) = names.Match(file.Path);
            var candidate = new Candidate(file, fit, recordings);

            // A folder's labels.csv ties with all of its recordings, and is simply not paired.
            if (recordings.Count == 1 || fit == NameFit.Stem)
            {
                all.AddRange(recordings.Select(recording => (recording.Path, candidate)));
            }
        }
        candidates = all.ToLookup(pair => pair.Recording, pair => pair.Candidate);
    }

    /// <summary>By path, the files that were paired by a guess, or refused although their names fit.</summary>
    public Dictionary<string, PlannedFile> Remarks { get; } = [];

    /// <summary>Whether a label file may fit several recordings. It may when the user has picked one of them.</summary>
    private bool AllowsTies { get; init; }

    /// <summary>For recordings that are named one by one, among the files of their own folder.</summary>
    public static LabelPairing Within(string folder, LabelFileOptions options)
    {
        var files = FoundFile.Among(FolderWalk.FilesIn(folder), arrays: true);
        return new LabelPairing(folder, files, options) { AllowsTies = true };
    }

    /// <summary>In order of path; several are several scorers.</summary>
    public IReadOnlyList<string> LabelsOf(string recording)
    {
        var sure = candidates[recording].Where(candidate => candidate.Fit != NameFit.Start && HoldsLabels(candidate)).ToList();
        if (!AllowsTies && sure.Find(candidate => candidate.Recordings.Count > 1) is { } tied)
        {
            throw new EegFoundationException(
                $"{tied.File.Path}: the pairing is ambiguous, "
                    + $"since it fits {string.Join(" and ", tied.Recordings.Take(3).Select(other => other.Path))}. "
                    + "Put each label file beside its recording, or list them in a manifest.");
        }

        var labels = sure.ConvertAll(candidate => candidate.File.Path);
        if (sidecars.Of(recording, "events") is { } events && !labels.Contains(events))
        {
            labels.Insert(0, events);
        }
        return labels.Count > 0 ? labels : Guess(recording);
    }

    public static PlannedFile Unpaired(string path) =>
        new(path, FileUse.Unpaired) { Detail = $"{path}: no recording pairs with this label file, so it is not used. {Remedy}" };

    // An unknown ending may mean a program's output as well as a scorer, so it never joins or outvotes another file.
    private List<string> Guess(string recording)
    {
        var guesses = candidates[recording].Where(candidate => candidate.Fit == NameFit.Start && HoldsLabels(candidate));
        if (guesses.ToList() is not [{ File.Path: var path }])
        {
            return [];
        }
        Remarks[path] = new PlannedFile(path, FileUse.Labels)
        {
            Detail = $"{path}: is taken for the labels of {recording}, since its name starts alike and no other file fits.",
        };
        return [path];
    }

    private bool HoldsLabels(Candidate candidate)
    {
        var (path, refusal) = (candidate.File.Path, candidate.File.Fault);
        if ((candidate.Fit == NameFit.Stem && (PromisesLabels(path) || RecordingFormats.LabelReaderOf(path) is not null))
            || (refusal is null && LabelContent.Holds(path, options, out refusal)))
        {
            return true;
        }
        if (refusal is not null && candidate.Fit != NameFit.Start)
        {
            Remarks[path] = new PlannedFile(path, FileUse.NoLabels) { Detail = $"{refusal} It is not used as a label file." };
        }
        return false;
    }

    // Such a file is paired unread, so that a broken one is reported with its recording.
    private static bool PromisesLabels(string path) =>
        RecordingNames.IsLabels(path)
        && (
            RecordingFormats.HasKnownExtension(path)
            || Path.GetExtension(path).ToUpperInvariant()
                is ".XML" or ".TXT" or ".CSV" or ".TSV" or ".JSON" or ".HYP" or ".EANNOT" or ".ANNOT" or "");

    private sealed record Candidate(FoundFile File, NameFit Fit, List<FoundFile> Recordings);
}
