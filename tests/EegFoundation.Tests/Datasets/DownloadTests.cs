using System.Diagnostics;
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
    private readonly Queue<string> retryAfters = [];
    private readonly List<string> agents = [];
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

    [Fact]
    public void A_busy_server_is_given_the_time_that_it_asks_for_and_told_who_asks()
    {
        var warnings = new List<string>();
        retryAfters.Enqueue("1");
        retryAfters.Enqueue("Wed, 21 Oct 2015 07:28:00 GMT");
        var clock = Stopwatch.StartNew();

        Assert.Equal(1, OpenDataset.Download(Url, ["SC400"], folder.Path, Tiny.Context with { Warn = warnings.Add }));

        Assert.True(clock.Elapsed >= TimeSpan.FromSeconds(1));
        Assert.Equal(["wait 1 s.", "wait 0 s."], warnings.Select(warning => warning[^9..]));
        Assert.Equal(5, agents.Count(agent => agent.StartsWith("User-Agent: EegFoundation/", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_long_wait_is_left_to_the_user()
    {
        retryAfters.Enqueue("3600");
        Assert.Contains("wait 3600 s", Tiny.Refusal(() => OpenDataset.Download(Url, ["SC400"], folder.Path, Tiny.Context)));
        Assert.Single(agents);
    }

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
                agents.AddRange(line.StartsWith("User-Agent", StringComparison.Ordinal) ? [line] : []);
            }
            if (retryAfters.TryDequeue(out var after))
            {
                var busy = $"HTTP/1.1 429 Busy\r\nRetry-After: {after}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";
                await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(busy));
                continue;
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
