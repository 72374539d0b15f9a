using System.Text.RegularExpressions;

namespace EegFoundation.Encoders.Published;

/// <summary>Renames a checkpoint's keys. In a rule, # stands for a layer's number and * for weight or bias.</summary>
internal sealed class KeyMap(params (string Theirs, string Ours)[] rules)
{
    /// <summary>Our name for the tensor, or null if no rule fits its key.</summary>
    public string? Ours(string key)
    {
        foreach (var (theirs, ours) in rules)
        {
            var pattern = theirs.Replace(".", @"\.").Replace("#", "(?<layer>[0-9]+)").Replace("*", "(?<kind>weight|bias)");
            if (Regex.Match(key, $@"^{pattern}\z") is { Success: true } match)
            {
                return ours.Replace("#", match.Groups["layer"].Value).Replace("*", match.Groups["kind"].Value);
            }
        }

        return null;
    }
}
