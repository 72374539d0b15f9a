using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings.Wfdb;

/// <summary>MIT annotations are instants, so data sets mark a stretch with one at each end.</summary>
internal static class MitSpans
{
    public const string Seizure = "seizure";

    /// <summary>In order of onset, with <c>(name</c> and the next <c>name)</c> as one. An end without its other stays.</summary>
    public static List<Annotation> Join(IEnumerable<Annotation> instants)
    {
        var (notes, open) = (new List<Annotation>(), new Dictionary<string, Queue<int>>());
        foreach (var note in instants.OrderBy(note => note.OnsetS))
        {
            if (note.Text is [.. var name, ')'] && open.TryGetValue(name, out var starts) && starts.TryDequeue(out var start))
            {
                notes[start] = new Annotation(notes[start].OnsetS, note.OnsetS - notes[start].OnsetS, name);
                continue;
            }
            if (note.Text is ['(', _, ..])
            {
                open.TryAdd(note.Text[1..], []);
                open[note.Text[1..]].Enqueue(notes.Count);
            }
            notes.Add(note);
        }
        return notes;
    }

    /// <summary>In CHB-MIT, <c>[</c> starts a seizure and <c>]</c> ends it.</summary>
    public static List<Annotation> Seizures(List<Annotation> notes, string path)
    {
        var isMark = notes.ToLookup(note => note.Text is "[" or "]");
        Annotation Between(Annotation[] marks) =>
            marks is [{ Text: "[" } start, { Text: "]" } end]
                ? new Annotation(start.OnsetS, end.OnsetS - start.OnsetS, Seizure)
                : throw new EegFoundationException(
                    Invariant($"{path}: the seizure that is marked at {marks[0].OnsetS} s lacks its start or its end."));
        return [.. isMark[true].Chunk(2).Select(Between), .. isMark[false]];
    }
}
