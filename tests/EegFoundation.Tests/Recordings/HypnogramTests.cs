using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Recordings;

public sealed class HypnogramTests
{
    [Theory]
    [InlineData("Sleep stage 4", "N3")]
    [InlineData("Sleep stage N2", "N2")]
    [InlineData("Sleep stage R", "REM")]
    [InlineData("wake", "W")]
    [InlineData("Movement time", "unscored")]
    [InlineData("Sleep stage ?", "unscored")]
    [InlineData("1", null)]
    [InlineData("T1", null)]
    public void Stage_texts_are_recognised(string text, string? name) => Assert.Equal(name, SleepStages.Parse(text));

    [Fact]
    public void Stages_are_placed_by_time_and_holes_are_unscored()
    {
        var hypnogram = Hypnogram.FromAnnotations([new(135, 0, "REM"), new(0, 0, "Lights off"), new(15, 59.99, "Wake")]);
        Assert.Equal(15, hypnogram.OnsetS);
        Assert.Equal([SleepStage.W, SleepStage.W, null, null, SleepStage.REM], hypnogram.Stages);
        Assert.Equal(
            [new(15, 60, "Sleep stage W"), new(75, 60, "Sleep stage ?"), new Annotation(135, 30, "Sleep stage R")],
            hypnogram.ToAnnotations());
    }

    [Fact]
    public void Events_alone_are_no_hypnogram() => Assert.Null(Hypnogram.FromAnnotations([new(0, 4, "T0")]));

    [Fact]
    public void An_absurd_duration_is_refused() =>
        Assert.Throws<EegFoundationException>(() => Hypnogram.FromAnnotations([new(0, 1e12, "N2")]));
}
