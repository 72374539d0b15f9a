namespace EegFoundation.Benchmarks.Accuracy;

/// <summary>One run's subjects: whose labels are used, and who is tested.</summary>
internal sealed record Fold(string Train, string Test);

/// <summary>The fixed splits that the docs report on. A protocol's test predictions are pooled over its folds.</summary>
internal static class Protocol
{
    public static IReadOnlyDictionary<string, Fold[]> ByName { get; } = new Dictionary<string, Fold[]>
    {
        ["two-nights"] = [new("ucddb018", "ucddb022"), new("ucddb022", "ucddb018")],
        ["other-subjects"] = [new("ucddb018,ucddb022", "ucddb002,ucddb006,ucddb009,ucddb015,ucddb023")],
        ["motor-imagery"] = [new(string.Join(',', Enumerable.Range(1, 12).Select(number => $"S{number:D3}")), "S013,S014,S015,S016")],
        ["arithmetic"] = [.. Enumerable.Range(0, 4).Select(ArithmeticFold)],
        ["simulated"] = [new("sim001", "sim005,sim006,sim007,sim008")],
    };

    private static Fold ArithmeticFold(int fold)
    {
        var isTested = Enumerable.Range(0, 24).ToLookup(number => number % 4 == fold, number => $"Subject{number:D2}");
        return new Fold(string.Join(',', isTested[false]), string.Join(',', isTested[true]));
    }
}
