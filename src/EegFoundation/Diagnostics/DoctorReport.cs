namespace EegFoundation.Diagnostics;

/// <summary>What <see cref="Doctor"/> found.</summary>
public sealed class DoctorReport
{
    internal DoctorReport(IReadOnlyList<Finding> findings) => Findings = findings;

    /// <summary>All that was looked at, in order.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>Whether none of the findings is a fault.</summary>
    public bool IsHealthy => !Findings.Any(finding => finding.IsFault);

    /// <summary>The text to paste into a bug report: a line a finding.</summary>
    public override string ToString()
    {
        var width = Findings.Max(finding => finding.Subject.Length);
        var lines = Findings.Select(finding =>
            $"{finding.Subject.PadRight(width)}  {(finding.IsFault ? "FAULT: " : "")}{finding.Text}");
        var verdict = IsHealthy ? "No fault was found." : $"Faults found: {Findings.Count(finding => finding.IsFault)}.";
        return $"{string.Join('\n', lines)}\n\n{verdict}";
    }
}
