using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Simulation;

/// <summary>One simulated night: a stage for each epoch, and a signal in µV for each of <see cref="Labels"/>.</summary>
internal sealed class SimulatedNight
{
    private readonly RandomSource random;
    private readonly Sleeper sleeper;
    private readonly SleepCourse course;
    private readonly int rateHz;

    /// <summary>Simulates the night of <paramref name="subject"/>, counted from 1.</summary>
    public SimulatedNight(SimulationOptions options, int subject)
    {
        random = new RandomSource(options.Seed).Derive("simulation").Derive(subject);
        rateHz = (int)options.RateHz;
        sleeper = new Sleeper(random.Derive("sleeper"));
        Stages = StageSequence.Draw((int)Math.Round(options.Hours * 3600 / StageSequence.EpochS), random.Derive("stages"));
        course = new SleepCourse(Stages, random.Derive("course"));

        var (brain, eyes, body) = (Brain(), Eyes(), Body());
        Signals =
        [
            Electrode(Labels[0], background: 1, (brain, 1), (eyes, 0.12), (body, 1)),
            Electrode(Labels[1], background: 1, (brain, 1), (eyes, 0.08), (body, -0.8)),
            Electrode(Labels[2], background: 0.6, (brain, 0.3), (eyes, 1), (body, 0.7)),
        ];
    }

    public static IReadOnlyList<string> Labels { get; } = ["EEG C3-M2", "EEG C4-M1", "EOG E1-M2"];

    public SleepStage[] Stages { get; }

    public IReadOnlyList<float[]> Signals { get; }

    private Trace Brain()
    {
        var (trace, draws) = NewTrace("brain");
        trace.AddBackground(sleeper.SpectralExponent, course.Level(draws, 1, w: 5.5, n1: 5.8, n2: 6.5, n3: 6.8, rem: 5.6));
        trace.AddRhythm(5.5, 3, course.Level(draws, 1, w: 3.5, n1: 5.5, n2: 5.5, n3: 5.5, rem: 5.5));
        trace.AddRhythm(sleeper.AlphaHz, 1, course.Level(draws, sleeper.AlphaGain, w: 9, n1: 3, n2: 2.5, n3: 2.5, rem: 3));
        trace.AddRhythm(20, 10, course.Level(draws, 1, w: 3.8, n1: 2.8, n2: 2.1, n3: 1.6, rem: 2.6));

        // Steady activity in the spindle band, so that its power alone does not give spindles away.
        trace.AddRhythm(13.5, 4, course.Level(draws, 1, w: 2.5, n1: 2.5, n2: 2.3, n3: 2.2, rem: 2));

        trace.AddEvents(course.Level(draws, 1, w: 0, n1: 0, n2: 5, n3: 2, rem: 0), r => Waveform.Spindle(r, sleeper));
        trace.AddEvents(course.Level(draws, 1, w: 0, n1: 0, n2: 2, n3: 1.5, rem: 0), Waveform.KComplex);
        trace.AddEvents(course.Level(draws, 1, w: 0, n1: 0, n2: 1, n3: 18, rem: 0), r => Waveform.SlowWaves(r, sleeper));
        trace.AddEvents(course.Level(draws, 1, w: 0, n1: 3.5, n2: 0.7, n3: 0, rem: 0), Waveform.VertexWave);
        trace.AddEvents(course.Level(draws, 1, w: 0, n1: 0, n2: 0, n3: 0, rem: 3.5), Waveform.SawtoothWaves);
        return trace;
    }

    private Trace Eyes()
    {
        var (trace, draws) = NewTrace("eyes");
        trace.AddEvents(course.Level(draws, 1, w: 10, n1: 0, n2: 0, n3: 0, rem: 0), Waveform.Blink);
        trace.AddEvents(course.Level(draws, 1, w: 1, n1: 5, n2: 0.2, n3: 0, rem: 0.5), Waveform.SlowEyeMovement);
        trace.AddEvents(course.Level(draws, 1, w: 5, n1: 0, n2: 0, n3: 0, rem: 14), Waveform.RapidEyeMovement);
        return trace;
    }

    private Trace Body()
    {
        var (trace, draws) = NewTrace("body");
        trace.AddEvents(course.Level(draws, 1, w: 0.5, n1: 0.15, n2: 0.04, n3: 0.01, rem: 0.04), Waveform.Movement);
        return trace;
    }

    private float[] Electrode(string label, double background, params (Trace Source, double Gain)[] shared)
    {
        var (trace, draws) = NewTrace(label);
        foreach (var (source, gain) in shared)
        {
            trace.Add(source, gain * draws.Uniform(0.9, 1.1));
        }

        trace.AddBackground(
            sleeper.SpectralExponent, course.Level(draws, background, w: 3.2, n1: 3.2, n2: 3.6, n3: 3.8, rem: 3.2));
        var muscle = course.Level(draws, sleeper.MuscleGain, w: 4, n1: 2.4, n2: 1.8, n3: 1.6, rem: 1);
        trace.AddRhythm(Math.Min(40, 0.4 * rateHz), 20, muscle);
        trace.AddEvents([.. Enumerable.Repeat(0.05, course.Seconds)], Waveform.ElectrodePop);
        trace.AddMains(sleeper.MainsHz, draws.Uniform(1, 6));
        return Array.ConvertAll(trace.Samples, sample => (float)(sample * sleeper.Gain));
    }

    private (Trace Trace, RandomSource Draws) NewTrace(string name)
    {
        var source = random.Derive(name);
        return (new Trace(course.Seconds, rateHz, source.Derive("samples")), source.Derive("levels"));
    }
}
