using System.Globalization;
using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>Numbers as people type them: either decimal mark, thousands separators, currency signs and percentages.</summary>
internal static partial class NumberText
{
    /// <summary>No number is longer, and the patterns would be slow on text that is.</summary>
    private const int Longest = 60;

    /// <summary>The text's value with each decimal mark; null where it cannot be read so.</summary>
    public static (decimal? Point, decimal? Comma) Readings(string text)
    {
        if (text.Length <= 18 && text.Length > 0 && !text.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            decimal whole = long.Parse(text, CultureInfo.InvariantCulture);
            return (whole, whole);
        }

        var match = Dressed().Match(text.Length > Longest ? "" : Narrow(text));
        if (!match.Success || match.Groups["minus"].Captures.Count > 1 || text.Contains('(') != text.Contains(')'))
            return (null, null);
        var factor = (match.Groups["minus"].Success ? -1m : 1m) / (match.Groups["percent"].Success ? 100 : 1);
        var digits = match.Groups["digits"].Value;
        var swapped = digits.Replace(',', '#').Replace('.', ',').Replace('#', '.');
        return (factor * Parse(digits), factor * Parse(swapped));
    }

    /// <summary>The currency that a number is written with, if any.</summary>
    public static string Currency(string text) =>
        text.Length > Longest || !text.Any(c => char.IsLetter(c) || char.IsSymbol(c))
            ? ""
            : Dressed().Match(Narrow(text)).Groups["currency"].Value;

    /// <summary>Turns the full-width digits, letters and signs of East Asian keyboards into ASCII.</summary>
    public static string Narrow(string text) =>
        text.AsSpan().ContainsAnyInRange('！', '～')
            ? string.Concat(text.Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c))
            : text;

    private static decimal? Parse(string digits) =>
        WithPoint().IsMatch(digits)
        && decimal.TryParse(
            string.Concat(digits.Where(c => c is not (',' or '\'' or '’') && !char.IsWhiteSpace(c))),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var value
        )
            ? value
            : null;

    [GeneratedRegex(
        @"^(?<minus>[-−(])?\+?\s*(?<currency>[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CAD|AUD|CHF)?\s*(?<minus>[-−(])?(?<digits>[0-9.,][0-9.,'’\s]*?(?:[eE][-+]?[0-9]+)?)\s*(?:(?<currency>\p{Sc}|USD|EUR|GBP|CAD|AUD|CHF|kr\.?|zł)|(?<percent>%))?\)?$"
    )]
    private static partial Regex Dressed();

    /// <summary>Groups are of three digits, or of two before the last, as in India.</summary>
    [GeneratedRegex(
        @"^(?:[0-9]*|[1-9][0-9]{0,2}(?:[,'’\s][0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+)?$"
    )]
    private static partial Regex WithPoint();
}
