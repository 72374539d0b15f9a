using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using EegFoundation.Datasets.Download;

namespace EegFoundation.Tests.Datasets;

public sealed class DownloadTests : IDisposable
{
    private const string Wanted = "sleep-cassette/SC4001E0-PSG.edf";
    private static readonly byte[] Content = [.. Enumerable.Range(0, 200_000).Select(index => (byte)(index % 251))];
    private readonly TempFolder folder = new();
    private readonly TcpListener server = new(IPAddress.Loopback, 0);
    private readonly List<int> starts = [];
    private string hash = Convert.ToHexStringLower(SHA256.HashData(Content));

    public DownloadTests()
    {
        server.Start();
        _ = Task.Run(Serve);
    }

    private string Url => $"http://{server.LocalEndpoint}/set";

    public void Dispose()
    {
        server.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void A_broken_connection_is_resumed_and_a_second_run_fetches_nothing()
    {
        Assert.StartsWith(
            "1 files",
            Eegfm.Succeed("download", "sleep-edf", "--subjects", "SC400", "--url", Url, "--out", folder.Path));
        Assert.Equal(1, OpenDataset.Download(Url, ["0"], folder.Path, Tiny.Context));

        Assert.Equal([0, Content.Length / 2], starts);
        Assert.Equal(
            Content,
            File.ReadAllBytes(Assert.Single(Directory.GetFiles(folder.Path, "*.edf*", SearchOption.AllDirectories))));
    }

    [Fact]
    public void A_file_with_the_wrong_checksum_never_gets_its_name()
    {
        hash = new string('0', 64);
        Assert.Contains("checksum", Tiny.Refusal(() => OpenDataset.Download(Url, ["SC400"], folder.Path, Tiny.Context)));
        Assert.False(File.Exists(folder[Wanted]));
    }

    [Fact]
    public void A_listed_name_that_leaves_the_folder_is_no_subject() =>
        Assert.Contains("no subject 'out'", Tiny.Refusal(() => OpenDataset.Download(Url, ["out"], folder.Path, Tiny.Context)));

    // It drops the connection halfway through any file that is asked for from its start.
    private async Task Serve()
    {
        while (true)
        {
            using var client = await server.AcceptTcpClientAsync();
            using var reader = new StreamReader(client.GetStream());
            var (isList, start) = ((await reader.ReadLineAsync()).Contains("SHA256SUMS"), 0);
            while (await reader.ReadLineAsync() is { Length: > 0 } line)
            {
                start = line.StartsWith("Range", StringComparison.Ordinal)
                    ? int.Parse(line.Split('=', '-')[1], CultureInfo.InvariantCulture)
                    : start;
            }

            var body = isList
                ? Encoding.ASCII.GetBytes($"{hash} {Wanted}\n{hash} sleep-cassette/SC4011E0-PSG.edf\n{hash} ../out.edf\n")
                : Content[start..];
            starts.AddRange(isList ? [] : [start]);
            await client
                .GetStream()
                .WriteAsync(
                    Encoding.ASCII.GetBytes(
                        $"HTTP/1.1 {(start > 0 ? 206 : 200)} OK\r\nConnection: close\r\nContent-Length: {body.Length}\r\n\r\n"));
            await client.GetStream().WriteAsync(isList || start > 0 ? body : body[..(body.Length / 2)]);
        }
    }
}
