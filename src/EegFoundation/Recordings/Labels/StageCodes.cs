namespace EegFoundation.Recordings.Labels;

/// <summary>What bare numbers in a label file stand for. Data sets disagree, so it is never guessed.</summary>
public enum StageCodes
{
    /// <summary>0 W, 1 N1, 2 N2, 3 N3, 4 REM; −1 and −2 unscored. YASA and Dreem use these.</summary>
    Aasm,

    /// <summary>0 W, 1 N1, 2 N2, 3 and 4 N3, 5 REM; 6 and 9 unscored. NSRR, Profusion and ISRUC use these.</summary>
    Rk,

    /// <summary>0 W, 1 REM, 2 N1, 3 N2, 4 and 5 N3; 6 to 8 unscored.</summary>
    Ucddb,
}
