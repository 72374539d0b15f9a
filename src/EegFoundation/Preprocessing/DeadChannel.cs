namespace EegFoundation.Preprocessing;

/// <summary>
/// A channel that a file has but that cannot be used. Its warning is also its record in a store, since that is all that a store
/// of release 0.1 keeps of it; so the first words must stay as they are.
/// </summary>
internal static class DeadChannel
{
    public static string Warning(string name, string why) => Opening(name) + why;

    public static bool IsAmong(IEnumerable<string> warnings, string name) =>
        warnings.Any(warning => warning.Contains(Opening(name), StringComparison.Ordinal));

    private static string Opening(string name) => $"Channel '{name}' is left out: ";
}
