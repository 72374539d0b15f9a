namespace EegFoundation.Recordings;

/// <summary>The five sleep stages of the AASM manual.</summary>
public enum SleepStage
{
    /// <summary>Wake.</summary>
    W,

    /// <summary>The lightest non-REM sleep.</summary>
    N1,

    /// <summary>Non-REM sleep with spindles and K-complexes.</summary>
    N2,

    /// <summary>Slow-wave sleep: stages 3 and 4 of Rechtschaffen and Kales.</summary>
    N3,

    /// <summary>Rapid eye movement sleep.</summary>
    REM,
}
