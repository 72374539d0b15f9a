using System.Text.Json;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>Shares independent jobs among the ranks. Every rank makes the same call, and gets the results of all jobs.</summary>
internal static class SharedWork
{
    /// <summary>
    /// Each job is done by one rank, and so exactly as one process would do it; the first job falls to the rank that writes.
    /// Results travel as JSON.
    /// </summary>
    public static List<TResult> Deal<TJob, TResult>(
        IReadOnlyList<TJob> jobs, RunContext context, Func<TJob, RunContext, TResult> work)
    {
        var ranks = context.Communicator;
        if (ranks.Size == 1)
        {
            return [.. jobs.Select(job => work(job, context))];
        }

        // Only the first rank is heard, so it passes on the warnings of the others.
        var own = new Share<TResult>([], []);
        var alone = ranks.Writes ? context.Alone() : context.Alone() with { Warn = own.Warnings.Add };
        own.Results.AddRange(jobs.Where((_, index) => index % ranks.Size == ranks.Rank).Select(job => work(job, alone)));
        var shares = Array.ConvertAll(
            ranks.Gather(JsonSerializer.Serialize(own, Json.Settings)),
            text => JsonSerializer.Deserialize<Share<TResult>>(text, Json.Settings)!);
        shares.SelectMany(share => share.Warnings).ToList().ForEach(context.Warn);
        return [.. jobs.Select((_, index) => shares[index % ranks.Size].Results[index / ranks.Size])];
    }

    /// <summary>
    /// For jobs that train a network. Where dealing them would leave ranks idle, and <paramref name="canShare"/> allows it, all
    /// ranks work on each in turn.
    /// </summary>
    public static List<TResult> DealOrShare<TJob, TResult>(
        IReadOnlyList<TJob> jobs, RunContext context, Func<TJob, bool> canShare, Func<TJob, RunContext, TResult> work) =>
        jobs.Count < context.Communicator.Size && jobs.All(canShare)
            ? [.. jobs.Select(job => work(job, context))]
            : Deal(jobs, context, work);

    private sealed record Share<TResult>(List<TResult> Results, List<string> Warnings);
}
