using EegFoundation.Datasets;
using EegFoundation.Datasets.Simulation;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Recordings;

public sealed class SameNightTests
{
    [Theory]
    [InlineData("night.set")]
    [InlineData("night.fif")]
    [InlineData("night.gdf")]
    [InlineData("night.hea")]
    public void A_night_gives_the_store_that_it_gives_as_EDF(string name)
    {
        using var folder = new TempFolder();
        SleepSimulator.Write(folder["simulated"], new SimulationOptions { Subjects = 1, Hours = 0.4, RateHz = 256 });
        using var simulated = Recording.Open(folder["simulated/sim001-PSG.edf"]);
        short[][] digital = [FormatNights.Digital(simulated.Read(0)), FormatNights.Digital(simulated.Read(1))];
        PreparedRecording Prepared(string file)
        {
            var data = Directory.CreateDirectory(folder[$"data-{file}"]).FullName;
            FormatNights.Writers[file](Path.Combine(data, file), digital, ["C3", "O2"], 256, FormatNights.MicrovoltsPerStep);
            return Assert.Single(Store.Prepare(data, folder[$"store-{file}"], context: Tiny.Context).Recordings);
        }

        var (expected, actual) = (Prepared("night.edf"), Prepared(name));
        float[] Stored(string file)
        {
            var path = Assert.Single(Directory.GetFiles(folder[$"store-{file}/recordings"], "*.npy"));
            using var array = Recording.FromNpy(path, 100, ["C3", "O2"]);
            return [.. array.Read(0), .. array.Read(1)];
        }

        Assert.Equal(expected.Subject, actual.Subject);
        Assert.Equal(expected.ChannelNames, actual.ChannelNames);
        Assert.Equal(expected.Entry.Usable, actual.Entry.Usable);
        Assert.Equal(expected.Entry.Channels[0].Scale, actual.Entry.Channels[0].Scale, 1e-3);
        Assert.Equal(2 * 144_000, Stored(name).Length);
        Assert.InRange(Stored("night.edf").Zip(Stored(name), (left, right) => Math.Abs(left - right)).Max(), 0, 1e-4);
    }
}
