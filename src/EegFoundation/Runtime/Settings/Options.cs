using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace EegFoundation.Runtime;

/// <summary>
/// Checks option records: <see cref="RangeAttribute"/> on a property (for a list, on each item), then the record's own
/// <see cref="IValidatableObject"/> rules. Errors name the config key.
/// </summary>
internal static class Options
{
    public static string Key(string propertyName) => JsonNamingPolicy.SnakeCaseLower.ConvertName(propertyName);

    public static IEnumerable<PropertyInfo> Settings(Type type) =>
        type.GetProperties().Where(property => property.SetMethod is { IsPublic: true });

    /// <summary>
    /// Throws for the first bad value of <paramref name="options"/>, which sits under the key <paramref name="section"/>.
    /// </summary>
    public static T Validate<T>(T options, string section)
        where T : class
    {
        var prefix = section.Length == 0 ? "" : section + ".";
        foreach (var property in Settings(options.GetType()))
        {
            Check(property.GetValue(options), property.GetCustomAttribute<RangeAttribute>(), prefix + Key(property.Name));
        }

        if ((options as IValidatableObject)?.Validate(new ValidationContext(options)).FirstOrDefault() is { } fault)
        {
            throw new EegFoundationException(prefix + fault.ErrorMessage);
        }

        return options;
    }

    private static void Check(object? value, RangeAttribute? range, string key)
    {
        switch (value)
        {
            case null or string or bool or Enum or IDictionary:
                break;
            case int or long or double or float:
                CheckNumber(Convert.ToDouble(value, CultureInfo.InvariantCulture), range, key);
                break;
            case IEnumerable items:
                foreach (var item in items)
                {
                    Check(item, range, key);
                }

                break;
            default:
                Validate(value, key);
                break;
        }
    }

    private static void CheckNumber(double value, RangeAttribute? range, string key)
    {
        var low = Convert.ToDouble(range?.Minimum ?? double.MinValue, CultureInfo.InvariantCulture);
        var high = Convert.ToDouble(range?.Maximum ?? double.MaxValue, CultureInfo.InvariantCulture);
        var (openLow, openHigh) = (range?.MinimumIsExclusive == true, range?.MaximumIsExclusive == true);
        if (!(openLow ? value > low : value >= low) || !(openHigh ? value < high : value <= high))
        {
            var upper =
                high >= int.MaxValue ? "" : FormattableString.Invariant($" and {(openHigh ? "below" : "at most")} {high}");
            var demand = range is null
                ? "a finite number"
                : FormattableString.Invariant($"{(openLow ? "above" : "at least")} {low}{upper}");
            throw new EegFoundationException(FormattableString.Invariant($"{key} is {value}; it must be {demand}."));
        }
    }
}
