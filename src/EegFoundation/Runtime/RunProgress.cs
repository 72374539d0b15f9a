namespace EegFoundation.Runtime;

/// <summary>How far one stage of a long call has come.</summary>
/// <param name="Stage">What is being done, such as <c>pretrain</c>.</param>
/// <param name="Done">Units finished.</param>
/// <param name="Total">Units in all.</param>
/// <param name="PerSecond">Units a second so far.</param>
/// <param name="Detail">A short note, such as the current loss.</param>
public sealed record RunProgress(string Stage, long Done, long Total, double PerSecond, string Detail)
{
    /// <summary>The time left at the rate so far.</summary>
    public TimeSpan Left => TimeSpan.FromSeconds(PerSecond > 0 ? (Total - Done) / PerSecond : 0);
}
