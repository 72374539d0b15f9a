namespace OtherTasks;

/// <summary>Simulated recordings with four kinds of label, and the settings that read each kind.</summary>
public static class SimulatedTasks
{
    private const int RateHz = 100,
        Seconds = 240;
    private static readonly string[] Channels = ["C3", "C4"];

    /// <summary>Each task's <c>data.labels</c>. Of two classes, the second is the positive one.</summary>
    public static IReadOnlyDictionary<string, LabelOptions> Labels { get; } =
        new Dictionary<string, LabelOptions>
        {
            ["on-head"] = new()
            {
                Classes = ["off head", "on head"],
                Otherwise = "on head",
                WindowS = 10,
            },
            ["signal quality"] = new()
            {
                Kind = LabelKind.Channels,
                Classes = ["good", "noisy"],
                Otherwise = "good",
                WindowS = 2,
            },
            ["events"] = new()
            {
                Kind = LabelKind.Events,
                Classes = ["rest", "cue"],
                OffsetS = 0.5,
                WindowS = 3,
            },
            ["abnormal"] = new()
            {
                Kind = LabelKind.Recordings,
                Classes = ["normal", "abnormal"],
                WindowS = 10,
            },
        };

    /// <summary>Writes a recording for each subject, and returns the path of their manifest.</summary>
    public static string Write(string folder, int subjects = 10)
    {
        var rows = new List<string> { "path,subject,label,split" };
        for (var subject = 1; subject <= subjects; subject++)
        {
            var name = $"sim{subject:D3}";
            var abnormal = subject % 2 == 0;
            using var recording = Simulate(new RandomSource(subject), abnormal);
            EdfWriter.Write(Path.Combine(folder, $"{name}.edf"), recording);
            rows.Add($"{name}.edf,{name},{(abnormal ? "abnormal" : "normal")},{(subject > subjects * 0.6 ? "test" : "train")}");
        }

        var manifest = Path.Combine(folder, "manifest.csv");
        File.WriteAllLines(manifest, rows);
        return manifest;
    }

    // An abnormal recording has a slow rhythm; a cue brings beta, a bad contact broad noise, and a loose headband little but
    // noise.
    private static Recording Simulate(RandomSource random, bool abnormal)
    {
        var notes = new List<Annotation> { new(10 * random.Next(20), 40, "off head") };
        for (var onset = 0; onset < Seconds; onset += 8)
        {
            notes.Add(new(onset, 4, random.Next(2) == 0 ? "rest" : "cue"));
            notes.Add(new(onset + 4, 2 + (2 * random.Next(2)), $"noisy@@{Channels[random.Next(2)]}"));
        }

        var rhythmHz = abnormal ? random.Uniform(4, 6) : random.Uniform(9, 11);
        float[] Signal(string channel)
        {
            var samples = new float[Seconds * RateHz];
            var drift = 0.0;
            for (var index = 0; index < samples.Length; index++)
            {
                var time = (double)index / RateHz;
                bool During(string text) =>
                    notes.Any(note => note.Text == text && time >= note.OnsetS && time < note.OnsetS + note.DurationS);
                drift = (0.95 * drift) + (4 * random.Normal());
                var brain =
                    drift
                    + (15 * Math.Sin(Math.Tau * rhythmHz * time))
                    + (During("cue") ? 10 * Math.Sin(Math.Tau * 20 * time) : 0);
                samples[index] = (float)(
                    (During("off head") ? 0.1 * brain : brain) + ((During($"noisy@@{channel}") ? 25 : 1) * random.Normal()));
            }

            return samples;
        }

        return Recording.FromArrays([.. Channels.Select(Signal)], RateHz, Channels, annotations: notes);
    }
}
