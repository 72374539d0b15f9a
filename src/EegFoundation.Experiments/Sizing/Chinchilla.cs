namespace EegFoundation.Experiments.Sizing;

/// <summary>The compute-optimal sizes of Hoffmann et al. 2022, with the constants that Jäger 2023 uses.</summary>
internal static class Chinchilla
{
    public static double TokensFor(double parameters) => 0.3 * Math.Pow(parameters / 0.6, 11.0 / 9);

    public static double ParametersFor(double tokens) => 0.6 * Math.Pow(tokens / 0.3, 9.0 / 11);
}
