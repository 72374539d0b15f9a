namespace EegFoundation.Recordings.Gdf;

/// <summary>A row of the event table. Channels count from 1, and 0 stands for all.</summary>
internal readonly record struct GdfEvent(int Code, int Channel, double OnsetS, double DurationS)
{
    public bool IsEnd => Code >= GdfCodes.End;
}
