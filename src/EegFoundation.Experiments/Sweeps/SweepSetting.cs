using EegFoundation.Runtime;

namespace EegFoundation.Experiments.Sweeps;

/// <summary>One combination of a sweep's values, and the config that it gives.</summary>
internal sealed record SweepSetting(IReadOnlyDictionary<string, string> Values, ExperimentConfig Config)
{
    private const int MostRuns = 10_000;

    /// <summary>Such as <c>task.mask_rate=0.5</c>, one for each varied key.</summary>
    public IEnumerable<string> Overrides => OverridesOf(Values);

    /// <summary>Every combination; the last key varies fastest.</summary>
    public static List<SweepSetting> All(ExperimentConfig config, SweepOptions options, StartingModel? start, Action<string> warn)
    {
        Options.Validate(options, "");
        List<OrderedDictionary<string, string>> combinations = [[]];
        foreach (var text in options.Vary)
        {
            var (key, values) = Parse(text);
            var fault =
                combinations[0].ContainsKey(key) ? "the key is varied twice; give all of its values at once"
                : (long)combinations.Count * values.Count * options.Seeds > MostRuns ? $"that makes over {MostRuns} runs"
                : WhyFixed(key, start is not null);
            combinations = fault is not null
                ? throw new EegFoundationException($"--vary {text}: {fault}.")
                : [.. combinations.SelectMany(_ => values, (before, value) => Extend(before, key, value))];
        }

        var settings = combinations.ConvertAll(values =>
        {
            var varied = Apply(config, values);
            return new SweepSetting(values, start?.Adopt(varied, warn) ?? varied);
        });
        return settings.GroupBy(setting => setting.Config.ToYaml()).FirstOrDefault(same => same.Count() > 1) is { } twins
            ? throw new EegFoundationException(
                $"--vary: {string.Join(" and ", twins.Take(2).Select(twin => $"'{string.Join(' ', twin.Overrides)}'"))} give the "
                    + "same config.")
            : settings;
    }

    private static OrderedDictionary<string, string> Extend(OrderedDictionary<string, string> before, string key, string value) =>
        new(before) { [key] = value };

    private static IEnumerable<string> OverridesOf(IReadOnlyDictionary<string, string> values) =>
        values.Select(entry => $"{entry.Key}={entry.Value}");

    private static ExperimentConfig Apply(ExperimentConfig config, IReadOnlyDictionary<string, string> values)
    {
        try
        {
            return config.With(OverridesOf(values));
        }
        catch (EegFoundationException fault)
        {
            throw new EegFoundationException(fault.Message.Replace("--set", "--vary", StringComparison.Ordinal), fault);
        }
    }

    private static string? WhyFixed(string key, bool startsFromModel) =>
        key.Split('.') switch
        {
            ["seed"] => "seeds are varied by --seeds",
            ["split", "pretrain_recordings" or "disjoint"] => null,
            ["split", ..] => "all runs of a sweep have one split",
            ["encoder" or "preprocessing", ..] when startsFromModel => "that is fixed by the model to start from",
            _ => null,
        };

    private static (string Key, List<string> Values) Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, var list])
        {
            var values = SplitValues(list);
            if (!values.Contains(""))
            {
                return (key, values);
            }
        }

        throw new EegFoundationException(
            $"--vary {text}: must have the form key=a,b with no empty value, such as training.steps=100,200.");
    }

    // A comma within brackets, braces or quotes belongs to its value.
    private static List<string> SplitValues(string list)
    {
        var (values, first, depth, quote) = (new List<string>(), 0, 0, (char?)null);
        foreach (var (place, letter) in list.Index())
        {
            if (quote is not null)
            {
                quote = letter == quote ? null : quote;
            }
            else if (letter == ',' && depth == 0)
            {
                values.Add(list[first..place].Trim());
                first = place + 1;
            }
            else
            {
                quote = letter is '"' or '\'' ? letter : null;
                depth += letter is '[' or '{' ? 1 : letter is ']' or '}' ? -1 : 0;
            }
        }

        return [.. values, list[first..].Trim()];
    }
}
