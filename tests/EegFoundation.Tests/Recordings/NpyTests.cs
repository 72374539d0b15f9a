using System.Text;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Recordings;

public sealed class NpyTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    public static byte[] Bytes(string type, string order, string shape, string values) =>
        [
            0x93,
            .. "NUMPY"u8,
            1,
            0,
            118,
            0,
            .. Encoding.ASCII.GetBytes($"{{'descr': '{type}', 'fortran_order': {order}, 'shape': ({shape}), }}".PadRight(118)),
            .. Convert.FromHexString(values),
        ];

    [Theory]
    [InlineData("<i2", "False", "2, 3", "010002000300040005000600")]
    [InlineData(">i2", "False", "3, 2", "000100040002000500030006")]
    [InlineData("<i2", "True", "2, 3", "010004000200050003000600")]
    [InlineData("<i2", "True", "3, 2", "010002000300040005000600")]
    public void Either_side_may_be_the_channels(string type, string order, string shape, string values)
    {
        File.WriteAllBytes(folder["a.npy"], Bytes(type, order, shape, values));
        using var recording = Recording.FromNpy(folder["a.npy"], 100, ["C3", "C4"]);
        Assert.Equal([1, 2, 3, 4, 5, 6], [.. recording.Read(0), .. recording.Read(1)]);
    }

    [Theory]
    [InlineData("|O", "2, 3", "holds neither")]
    [InlineData("<f8", "2, 99999999999999999", "cut off")]
    [InlineData("<f4", "5, 7", "channel_names")]
    public void Other_arrays_are_refused(string type, string shape, string cause)
    {
        File.WriteAllBytes(folder["a.npy"], Bytes(type, "False", shape, "00"));
        Assert.Contains(cause, Tiny.Refusal(() => Recording.FromNpy(folder["a.npy"], 100, ["C3", "C4"])));
    }
}
