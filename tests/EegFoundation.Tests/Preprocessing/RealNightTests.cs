using EegFoundation.Preprocessing;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Preprocessing;

public class RealNightTests
{
    [Theory]
    [InlineData("ucddb018", 822)]
    [InlineData("ucddb022", 722)]
    public void A_clean_night_keeps_every_epoch(string subject, int epochs) =>
        Assert.Equal(epochs, Prepare(subject).Usable.Sum(span => span.Count / 3000));

    // The seconds whose stored integers are all equal, counted with NumPy.
    [Theory]
    [InlineData("ucddb005", 162)]
    [InlineData("ucddb006", 631)]
    [InlineData("ucddb008", 1112)]
    [InlineData("ucddb015", 471)]
    [InlineData("ucddb023", 327)]
    public void Flat_stretches_are_found(string subject, int seconds) =>
        Assert.Equal(seconds, Prepare(subject).Flat.Sum(range => range.DurationS), 1e-6);

    private static PreparedSignal Prepare(string subject)
    {
        using var recording = Recording.Open(TestPaths.Shared($"ucddb/{subject}-PSG.edf"));
        return RecordingPreprocessor.Prepare(
            recording,
            [0],
            new PreprocessingOptions(),
            2,
            TestContext.Current.CancellationToken);
    }
}
