using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using EegFoundation.Datasets.Download;
using EegFoundation.Runtime;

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
    private string[] listed = [Wanted, "sleep-cassette/SC4011E0-PSG.edf", "../out.edf"];
    private bool dropsConnections = true;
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
        Assert.Equal(1, Download("0", Tiny.Context));

        Assert.Equal([0, Content.Length / 2], starts);
        Assert.Equal(
            Content,
            File.ReadAllBytes(Assert.Single(Directory.GetFiles(folder.Path, "*.edf*", SearchOption.AllDirectories))));
    }

    [Fact]
    public void A_file_with_the_wrong_checksum_never_gets_its_name()
    {
        hash = new string('0', 64);
        Assert.Contains("checksum", Tiny.Refusal(() => Download("SC400", Tiny.Context)));
        Assert.False(File.Exists(folder[Wanted]));
    }

    [Fact]
    public void A_listed_name_that_leaves_the_folder_is_no_subject() =>
        Assert.Contains("no subject 'out'", Tiny.Refusal(() => Download("out", Tiny.Context)));

    [Fact]
    public void A_busy_server_is_given_the_time_that_it_asks_for_and_told_who_asks()
    {
        var warnings = new List<string>();
        retryAfters.Enqueue("1");
        retryAfters.Enqueue("Wed, 21 Oct 2015 07:28:00 GMT");
        var clock = Stopwatch.StartNew();

        Assert.Equal(1, Download("SC400", Tiny.Context with { Warn = warnings.Add }));

        Assert.True(clock.Elapsed >= TimeSpan.FromSeconds(1));
        Assert.Equal(["wait 1 s.", "wait 0 s."], warnings.Select(warning => warning[^9..]));
        Assert.Equal(5, agents.Count(agent => agent.StartsWith("User-Agent: EegFoundation/", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_long_wait_is_left_to_the_user()
    {
        retryAfters.Enqueue("3600");
        Assert.Contains("wait 3600 s", Tiny.Refusal(() => Download("SC400", Tiny.Context)));
        Assert.Single(agents);
    }

    [Theory]
    [InlineData(
        "ucddb --subjects 3",
        "ucddb003.rec ucddb003_stage.txt",
        "SubjectDetails.xls ucddb002.rec ucddb003_lifecard.edf ucddb003_respevt.txt")]
    [InlineData(
        "chbmit --subjects chb21",
        "chb01/chb01-summary.txt chb01/chb01_03.edf chb01/chb01_03.edf.seizures chb21/chb21_01.edf",
        "RECORDS chb02/chb02_16+.edf")]
    [InlineData("chbmit --subjects 2", "chb02/chb02_16+.edf chb02/chb02_16+.edf.seizures", "chb17/chb17a_03.edf")]
    [InlineData(
        "physionet-2018 --first 1",
        "training/tr03-0005/tr03-0005.arousal training/tr03-0005/tr03-0005.hea training/tr03-0005/tr03-0005.mat",
        "test/te03-0024/te03-0024.hea training/tr03-0005/tr03-0005-arousal.mat")]
    public void Only_the_recordings_and_labels_of_the_chosen_subjects_are_fetched(string words, string wanted, string others)
    {
        (listed, dropsConnections) = ([.. $"{others} {wanted}".Split(' '), "training/tr03-0029/tr03-0029.hea"], false);
        Eegfm.Succeed(["download", .. words.Split(' '), "--url", Url, "--out", folder.Path]);

        var fetched = Directory
            .GetFiles(folder.Path, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder.Path, path).Replace('\\', '/'))
            .Where(name => !name.StartsWith('.'));
        Assert.Equal(wanted.Split(' '), fetched.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void The_arithmetic_set_gets_a_manifest_that_grows_and_keeps_a_users_changes()
    {
        (listed, dropsConnections) = (["Subject00_1.edf", "Subject00_2.edf", "Subject01_1.edf", "subject-info.csv"], false);
        string[] Manifest(string subject)
        {
            Eegfm.Succeed("download", "eegmat", "--subjects", subject, "--url", Url, "--out", folder.Path);
            return File.ReadAllLines(folder["manifest.csv"])[1..];
        }

        Assert.Equal(["Subject00_1.edf,Subject00,rest", "Subject00_2.edf,Subject00,arithmetic"], Manifest("0"));
        Assert.Equal(3, Manifest("1").Length);
        File.WriteAllText(folder["manifest.csv"], "path,subject\nSubject00_1.edf,mine\n");
        Assert.Equal(["Subject00_1.edf,mine"], Manifest("1"));
    }

    private int Download(string subject, RunContext context) =>
        DatasetDownload.Run(OpenDataset.ByName["sleep-edf"] with { Url = Url }, [subject], null, folder.Path, context);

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
                ? Encoding.ASCII.GetBytes(string.Concat(listed.Select(name => $"{hash} {name}\n")))
                : Content[start..];
            starts.AddRange(isList ? [] : [start]);
            await client
                .GetStream()
                .WriteAsync(
                    Encoding.ASCII.GetBytes(
                        $"HTTP/1.1 {(start > 0 ? 206 : 200)} OK\r\nConnection: close\r\nContent-Length: {body.Length}\r\n\r\n"));
            var isWhole = isList || start > 0 || !dropsConnections;
            await client.GetStream().WriteAsync(isWhole ? body : body[..(body.Length / 2)]);
        }
    }
}
