namespace EegFoundation.Datasets.Windows;

/// <summary>Where a window starts: as a stored sample, and in seconds from the recording's start.</summary>
internal readonly record struct Window(PreparedRecording Recording, long First, double OnsetS);

/// <summary>A window and the index of its class.</summary>
internal readonly record struct LabelledWindow(Window Window, int Label);
