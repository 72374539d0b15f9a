using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Storage;
using EegFoundation.Datasets.Windows;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Gdf;
using EegFoundation.Recordings.Labels;
using EegFoundation.Recordings.Wfdb;

namespace EegFoundation.Datasets;

/// <summary>What a label belongs to.</summary>
public enum LabelKind
{
    /// <summary>Windows follow one another, and each takes the class that covers its middle, as sleep stages do.</summary>
    Epochs,

    /// <summary>
    /// As epochs, for each channel alone. An annotation <c>class@@channel</c> holds for that channel, any other for all.
    /// </summary>
    Channels,

    /// <summary>One window at each annotation's onset.</summary>
    Events,

    /// <summary>The manifest's <c>label</c> holds for a whole recording, which is scored as one.</summary>
    Recordings,
}

/// <summary>
/// How annotations become labelled windows (config section <c>data.labels</c>). Changing it prepares nothing anew.
/// </summary>
public sealed record LabelOptions : IValidatableObject
{
    private const string NoSeizure = "none";

    /// <summary>What a label belongs to; epochs by default.</summary>
    public LabelKind Kind { get; init; }

    /// <summary>
    /// The classes, in order. By default, for epochs the sleep stages, and otherwise all labels of all recordings. A stage may be
    /// spelt in any usual way, and a class such as NREM takes the stages that it covers. Where seizures are all that is
    /// annotated, the classes of epochs are <c>none</c> and <c>seizure</c>.
    /// </summary>
    public IReadOnlyList<string> Classes { get; init; } = [];

    /// <summary>Annotation texts and the class that each counts as, such as <c>T1: left</c> or <c>N1: light</c>.</summary>
    public IReadOnlyDictionary<string, string> Rename { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// The class of epochs that no class covers, where only one class is annotated; by default they are unscored.
    /// </summary>
    public string? Otherwise { get; init; }

    /// <summary>The length of a labelled window in seconds; 30 by default.</summary>
    [Range(0.01, 86400)]
    public double WindowS { get; init; } = 30;

    /// <summary>For events, seconds from the onset to the window's start, negative for before it; 0 by default.</summary>
    public double OffsetS { get; init; }

    /// <summary>Whether labels are numbers to predict, such as ages, and not classes; off by default.</summary>
    public bool Numeric { get; init; }

    internal IReadOnlyList<string> ClassNames => Classes.Count > 0 || Numeric ? Classes : SleepStages.Names;

    /// <summary>The width of a classifier's answer: a probability for each class, or one number.</summary>
    internal int OutputCount => Numeric ? 1 : ClassNames.Count;

    internal bool IsSleep => Kind == LabelKind.Epochs && ClassNames.SequenceEqual(SleepStages.Names);

    /// <summary>The stage that each class is, where the classes are a whole scoring of sleep, however spelt; else null.</summary>
    internal List<string>? ClassStages()
    {
        var stages = ClassNames
            .Select(name => SleepStages.Parse(name, amongStages: true) ?? CoarseStages.Parse(name))
            .OfType<string>()
            .ToList();
        bool IsCovered(string stage) => stages.Contains(stage) || CoarseStages.Covering(stage).Any(stages.Contains);
        var isScoring = stages.Count == ClassNames.Count && !stages.Contains(SleepStages.Unscored);
        return Kind == LabelKind.Epochs && isScoring && SleepStages.Names.All(IsCovered) ? stages : null;
    }

    /// <summary>
    /// The place of an annotation's class; <see cref="LabelledWindow.Unscored"/> for an unscored stage, and null for any other
    /// text. Every numeric label has the place 0.
    /// </summary>
    internal int? ClassOf(string text)
    {
        if (Numeric)
        {
            return NumberOf(text) is null ? null : 0;
        }

        var classes = ClassNames.ToList();
        foreach (var name in ClassMatch.Names(text, this).Select(Renamed))
        {
            var place = classes.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (place >= 0)
            {
                return place;
            }
        }
        return SleepStages.Parse(text) is null || Kind == LabelKind.Events ? null : LabelledWindow.Unscored;
    }

    /// <summary>The value of a numeric label; null for any other text.</summary>
    internal double? NumberOf(string text) => Numeric ? TimeText.PlainNumber(RenamedInAnySpelling(text)) : null;

    /// <summary>Whether a text is no numeric label, and is not marked as missing either.</summary>
    internal bool IsStray(string text) => NumberOf(text) is null && !LabelTable.IsMissing(RenamedInAnySpelling(text));

    /// <summary>These options with their classes spelt out, so that one map serves every recording.</summary>
    internal LabelOptions Resolve(IEnumerable<RecordingEntry> recordings)
    {
        if (Kind == LabelKind.Epochs && Otherwise is null && HoldCuedTrials(recordings))
        {
            var windowS = WindowS == new LabelOptions().WindowS ? BciTrials.ImageryS : WindowS;
            return (this with { Kind = LabelKind.Events, WindowS = windowS }).Resolve(recordings);
        }
        if (Classes.Count > 0 || Numeric)
        {
            return this;
        }
        if (Kind == LabelKind.Epochs && Otherwise is null)
        {
            var annotated = recordings.SelectMany(entry => entry.AnnotationTexts).Distinct();
            if (Rename.Count == 0 && annotated.SequenceEqual([MitSpans.Seizure]))
            {
                return this with { Classes = [NoSeizure, MitSpans.Seizure], Otherwise = NoSeizure };
            }
            return Rename.Count == 0 && CoarseClasses(recordings) is { } coarse ? this with { Classes = coarse } : this;
        }

        var texts =
            Rename.Count > 0
                ? Rename.Values
                : recordings
                    .SelectMany(entry =>
                        Kind == LabelKind.Recordings ? [entry.Label ?? ""] : BciTrials.ClassTexts(entry.AnnotationTexts))
                    .Select(text => Renamed(SleepStages.Spelling(text)));
        var classes = texts
            .Append(Otherwise ?? "")
            .Where(text => text.Length > 0)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .OrderBy(text => text != Otherwise)
            .ThenBy(text => text, StringComparer.Ordinal);
        return this with { Classes = [.. classes] };
    }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (Numeric)
        {
            if (Classes.Count > 0)
            {
                yield return new("classes does not go with numeric: true; leave one of them out.");
            }
            if (Otherwise is not null && NumberOf(Otherwise) is null)
            {
                yield return new($"otherwise is '{Otherwise}'; with numeric: true it must be a number.");
            }
            if (Rename.Keys.FirstOrDefault(IsStray) is { } text)
            {
                yield return new($"rename gives '{Rename[text]}'; with numeric: true it must give numbers, or n/a.");
            }
            yield break;
        }
        if (Classes.Distinct(StringComparer.OrdinalIgnoreCase).Count() < Classes.Count)
        {
            yield return new("classes names a class twice.");
        }
        // Epochs without classes are the five stages, and a stage renamed to anything else would go unscored.
        if (
            (Classes.Count > 0 || (Kind == LabelKind.Epochs && Otherwise is null))
            && Rename.Values.Append(Otherwise).FirstOrDefault(name => name is not null && !ClassNames.Contains(name))
                is { } unknown)
        {
            yield return new($"classes lacks '{unknown}', which rename or otherwise gives.");
        }
    }

    // Such a corpus has no epochs to score, so the default kind would find no label in it.
    private static bool HoldCuedTrials(IEnumerable<RecordingEntry> recordings) =>
        recordings.Any() && recordings.All(entry => BciTrials.AreAmong(entry.AnnotationTexts));

    // The stages of a corpus that is scored throughout in one coarse scheme; null for any other.
    private static List<string>? CoarseClasses(IEnumerable<RecordingEntry> recordings)
    {
        var stages = CoarseStages.InOrder(recordings.SelectMany(entry => StageNotes.Names(entry.AnnotationTexts).Values));
        var coarse = stages.FindAll(CoarseStages.Includes);
        return coarse.Count > 0 && !coarse.Any(name => stages.Any(other => CoarseStages.Clashes(name, other))) ? stages : null;
    }

    // A number has no list of classes to be looked up in, so the first of its names that rename knows counts.
    private string RenamedInAnySpelling(string text)
    {
        var bare = text.Split("@@")[0].Trim();
        return Renamed(ClassMatch.Names(bare, this).FirstOrDefault(Rename.ContainsKey, bare));
    }

    private string Renamed(string text)
    {
        var bare = text.Split("@@")[0].Trim();
        return Rename.GetValueOrDefault(bare, bare);
    }
}
