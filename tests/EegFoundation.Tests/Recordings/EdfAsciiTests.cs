using System.Text;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;

namespace EegFoundation.Tests.Recordings;

public sealed class EdfAsciiTests
{
    [Theory]
    [InlineData("µV", "uV")]
    [InlineData("μS", "uS")]
    [InlineData("°C", "degC")]
    public void A_written_header_is_ASCII_and_its_labels_stay_apart(string unit, string written)
    {
        using var folder = new TempFolder();
        EdfWriter.Write(folder["a.edf"], Recording.FromArrays([[1], [2], [3], [4]], 1, ["Débit", "Debit", "左", "右"], unit));

        using var read = Recording.Open(folder["a.edf"]);
        Assert.True(Ascii.IsValid(File.ReadAllBytes(folder["a.edf"]).AsSpan(0, 256 * 6)));
        Assert.Equal(["Debit~2", "Debit", "_", "_~2"], read.Channels.Select(channel => channel.Label));
        Assert.Equal(written, read.Channels[0].Unit);
    }
}
