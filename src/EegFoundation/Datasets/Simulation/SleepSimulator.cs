using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Simulation;

/// <summary>
/// Simulates nights of sleep, for trying the library without data: two EEG channels and an EOG, with a 1/f background,
/// rhythms, spindles, K-complexes, slow waves, mains noise and artefacts. Results on them say nothing about real EEG.
/// </summary>
public static class SleepSimulator
{
    private static readonly DateTime Start = new(2000, 1, 1, 23, 0, 0);

    /// <summary>Writes <c>sim001-PSG.edf</c>, <c>sim001-Hypnogram.edf</c> and so on into <paramref name="folder"/>.</summary>
    /// <exception cref="EegFoundationException">An option is out of range, or one of the files exists.</exception>
    public static void Write(string folder, SimulationOptions? options = null, RunContext? context = null)
    {
        context ??= new RunContext();
        options = Options.Validate(options ?? new(), "");
        var subjects = Enumerable.Range(1, options.Subjects);
        string Signals(int subject) => Path.Combine(folder, $"sim{subject:D3}-PSG.edf");
        string Stages(int subject) => Path.Combine(folder, $"sim{subject:D3}-Hypnogram.edf");
        if (subjects.Select(Signals).Concat(subjects.Select(Stages)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new EegFoundationException($"{taken}: exists already; simulate into another folder, or remove it.");
        }

        var meter = new ProgressMeter(context, "simulate", options.Subjects);
        foreach (var subject in subjects)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var night = new SimulatedNight(options, subject);
            var hypnogram = new Hypnogram([.. night.Stages.Cast<SleepStage?>()], StageSequence.EpochS);
            using var recording = Recording.FromArrays(night.Signals, options.RateHz, SimulatedNight.Labels, start: Start);
            EdfWriter.Write(Signals(subject), recording);
            EdfWriter.WriteAnnotations(Stages(subject), hypnogram.ToAnnotations(), Start);
            MarkAsSimulated(Signals(subject));
            MarkAsSimulated(Stages(subject));
            meter.Report(subject);
        }
    }

    /// <summary>
    /// Whether a subject has the name of a simulated one. Headers' patient fields are never kept, so the name is all there is.
    /// </summary>
    internal static bool IsSimulated(string subject) => subject is ['s', 'i', 'm', _, _, _] && subject[3..].All(char.IsAsciiDigit);

    // The patient field (code, sex, birthdate, name) follows the 8 bytes of the version, and every viewer shows it.
    private static void MarkAsSimulated(string path)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write);
        RandomAccess.Write(file, "X X X simulated"u8, fileOffset: 8);
    }
}
