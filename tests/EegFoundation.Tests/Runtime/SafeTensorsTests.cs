using System.Text;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Runtime;

public sealed class SafeTensorsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_file_laid_out_by_the_specification_is_read()
    {
        WriteRaw(
            """{"b":{"dtype":"I64","shape":[],"data_offsets":[8,16]},"a":{"dtype":"F32","shape":[2,1],"data_offsets":[0,8]}}""",
            [.. BitConverter.GetBytes(1.5f), .. BitConverter.GetBytes(-2f), .. BitConverter.GetBytes(7L)]);
        using var file = SafeTensors.Read(folder["file"]);

        Reference.AssertClose(
            tensor(
                new[,]
                {
                    { 1.5f },
                    { -2f },
                }),
            file.Tensors["a"],
            0);
        Assert.Equal(7, file.Tensors["b"].item<long>());
    }

    [Fact]
    public void A_size_beyond_the_file_is_refused_without_being_allocated()
    {
        WriteRaw("""{"a":{"dtype":"F32","shape":[1000000,1000000],"data_offsets":[0,4000000000000]}}""", new byte[8]);
        Assert.Contains("'a' does not fit", Tiny.Refusal(() => SafeTensors.Read(folder["file"])));
    }

    private void WriteRaw(string header, byte[] data) =>
        File.WriteAllBytes(
            folder["file"],
            [.. BitConverter.GetBytes((long)header.Length), .. Encoding.ASCII.GetBytes(header), .. data]);
}
