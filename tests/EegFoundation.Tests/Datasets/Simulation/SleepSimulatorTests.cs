using EegFoundation.Datasets.Simulation;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Datasets.Simulation;

public class SleepSimulatorTests
{
    private static readonly SimulationOptions Brief = new() { Subjects = 2, Hours = 0.1 };

    [Theory]
    [InlineData(0.01, 64)]
    [InlineData(0.1, 250)]
    public void The_files_hold_the_night_and_say_that_it_is_simulated(double hours, double rateHz)
    {
        using var folder = new TempFolder();
        var options = Brief with { Hours = hours, RateHz = rateHz };
        Write(folder.Path, options);
        var night = new SimulatedNight(options, 2);

        using var signals = Recording.Open(folder["sim002-PSG.edf"]);
        Assert.Equal(["EEG C3-M2", "EEG C4-M1", "EOG E1-M2"], signals.Channels.Select(channel => channel.Label));
        Assert.All(signals.Channels, channel => Assert.Equal(("uV", rateHz), (channel.Unit, channel.RateHz)));
        var samples = new float[signals.Channels[1].SampleCount];
        signals.Read(1, 0, samples);
        Assert.Equal(night.Signals[1], samples, (a, b) => Math.Abs(a - b) < 0.05);

        using var stages = Recording.Open(folder["sim002-Hypnogram.edf"]);
        Assert.Equal(night.Stages.Cast<SleepStage?>(), Hypnogram.FromAnnotations(stages.Annotations).Stages);
        Assert.All(Directory.GetFiles(folder.Path), path => Assert.Contains("simulated", File.ReadAllText(path)[..256]));
    }

    [Fact]
    public void A_night_depends_on_its_seed_and_subject_alone()
    {
        using var folder = new TempFolder();
        Write(folder["a"], Brief);
        Write(folder["more"], Brief with { Subjects = 3 });
        Write(folder["other"], Brief with { Seed = 1 });
        var night = File.ReadAllBytes(folder["a/sim002-PSG.edf"]);
        Assert.Equal(night, File.ReadAllBytes(folder["more/sim002-PSG.edf"]));
        Assert.NotEqual(night, File.ReadAllBytes(folder["other/sim002-PSG.edf"]));
        Assert.NotEqual(night, File.ReadAllBytes(folder["a/sim001-PSG.edf"]));
    }

    [Fact]
    public void An_existing_file_or_a_bad_option_is_refused_before_anything_is_written()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["sim002-Hypnogram.edf"], "kept");
        Assert.Contains("sim002-Hypnogram.edf", Assert.Throws<EegFoundationException>(() => Write(folder.Path, Brief)).Message);
        Assert.All(
            [Brief with { Hours = 0 }, Brief with { Subjects = 0 }, Brief with { RateHz = 100.5 }],
            options => Assert.Throws<EegFoundationException>(() => Write(folder["new"], options)));
        Assert.Equal("kept", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(folder.Path))));
    }

    private static void Write(string folder, SimulationOptions options) =>
        SleepSimulator.Write(folder, options);
}
