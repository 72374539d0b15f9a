namespace EegFoundation.Evaluation;

/// <summary>What a classifier was fitted on. It holds no score, since nobody was tested.</summary>
/// <param name="Method">The name of the method, or of your own classifier.</param>
/// <param name="Subjects">Those whose labels it learned from.</param>
/// <param name="Recordings">The number of their labelled recordings.</param>
/// <param name="Windows">The number of labelled windows.</param>
/// <param name="Setting">What was chosen within those labels; empty if nothing was.</param>
public sealed record FitResult(string Method, IReadOnlyList<string> Subjects, int Recordings, int Windows, string Setting)
{
    /// <summary>The same in words.</summary>
    public override string ToString() =>
        $"Fitted {Method}{(Setting.Length > 0 ? $" ({Setting})" : "")} on {Windows} labelled windows in {Recordings} "
        + $"recording(s) of {Subjects.Count} subject(s). Nobody was held out, so there is no score.";
}
