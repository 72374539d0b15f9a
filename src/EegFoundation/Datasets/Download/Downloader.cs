using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Download;

/// <summary>
/// Fetches files below one address. A file gets its name only once its checksum is right; until then it can be resumed.
/// </summary>
internal sealed class Downloader(Uri root, RunContext context) : IDisposable
{
    private const int Attempts = 4;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);
    private static readonly string? Version = typeof(Downloader).Assembly.GetName().Version?.ToString(3);
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = !root.IsLoopback })
    {
        BaseAddress = root,
        Timeout = Patience,
        MaxResponseContentBufferSize = TextFile.MaxBytes,
        DefaultRequestHeaders = { UserAgent = { new("EegFoundation", Version) } },
    };

    public string Text(string name) => Retry(name, async () =>
    {
        using var response = await client.GetAsync(name, context.Cancellation);
        EnsureSuccess(response);
        return await response.Content.ReadAsStringAsync(context.Cancellation);
    });

    public void File(string name, string sha256, string target, Action<long> onBytes)
    {
        if (System.IO.File.Exists(target))
        {
            if (Matches(target, sha256))
            {
                return;
            }

            throw new EegFoundationException(
                $"{target}: exists, but does not match the published checksum; move it away to download it anew.");
        }

        var partial = target + AtomicFile.PartialSuffix;
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        Retry(name, async () =>
        {
            await Append(name, partial, onBytes);
            if (!Matches(partial, sha256))
            {
                System.IO.File.Delete(partial);
                throw new InvalidDataException("It does not match the published SHA-256 checksum.");
            }
            return true;
        });
        System.IO.File.Move(partial, target);
    }

    public void Dispose() => client.Dispose();

    private static bool Matches(string path, string sha256)
    {
        using var file = System.IO.File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file)).Equals(sha256, StringComparison.OrdinalIgnoreCase);
    }

    private static void EnsureSuccess(HttpResponseMessage response)
    {
        if (!response.IsSuccessStatusCode && response.Headers.RetryAfter is { } after)
        {
            // A date counts from the server's clock, since ours may be wrong.
            var wait = after.Delta ?? after.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow) ?? TimeSpan.Zero;
            throw new BusyException(response.StatusCode, wait > TimeSpan.Zero ? wait : TimeSpan.Zero);
        }
        response.EnsureSuccessStatusCode();
    }

    private async Task Append(string name, string partial, Action<long> onBytes)
    {
        using var file = new FileStream(partial, FileMode.OpenOrCreate);
        using var request = new HttpRequestMessage(HttpMethod.Get, name);
        request.Headers.Range = file.Length > 0 ? new RangeHeaderValue(file.Length, null) : null;
        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, context.Cancellation);
        if (response.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable)
        {
            return;
        }

        EnsureSuccess(response);

        // A server that ignores the range sends the whole file.
        file.SetLength(response.StatusCode == HttpStatusCode.PartialContent ? file.Length : 0);
        file.Position = file.Length;
        using var body = await response.Content.ReadAsStreamAsync(context.Cancellation);
        using var stalled = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        var buffer = new byte[1 << 16];
        for (var count = -1; count != 0; onBytes(file.Length))
        {
            stalled.CancelAfter(Patience);
            count = await body.ReadAsync(buffer, stalled.Token);
            file.Write(buffer, 0, count);
        }
        file.Flush(flushToDisk: true);
    }

    private T Retry<T>(string name, Func<Task<T>> fetch)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return Task.Run(fetch).GetAwaiter().GetResult();
            }
            catch (Exception error)
                when (error is HttpRequestException or IOException or InvalidDataException
                    || (error is OperationCanceledException && !context.Cancellation.IsCancellationRequested))
            {
                var asked = (error as BusyException)?.Wait;
                if (
                    attempt == Attempts
                    || asked > LongestWait
                    || error is HttpRequestException { StatusCode: HttpStatusCode.NotFound or HttpStatusCode.Forbidden })
                {
                    throw new EegFoundationException(
                        $"{root}{name}: cannot be downloaded: {error.Message} The same command resumes.",
                        error);
                }
                if (asked is not null)
                {
                    context.Warn($"{root}{name}: {error.Message}");
                }
                context.Cancellation.WaitHandle.WaitOne(asked ?? TimeSpan.FromMilliseconds(200 * attempt * attempt));
            }
        }
    }

    private sealed class BusyException(HttpStatusCode status, TimeSpan wait)
        : HttpRequestException(
            $"The server answers {(int)status}, and asks to wait {Math.Ceiling(wait.TotalSeconds)} s.",
            null,
            status)
    {
        public TimeSpan Wait => wait;
    }
}
