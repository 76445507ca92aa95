using System.Globalization;
using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>A cell's text as a number and the unit after it, as in "90 min", "1h 30m" or "$50/h".</summary>
internal readonly partial record struct CellUnit(string Number, StatedUnit Unit)
{
    private const int Longest = 60;

    /// <summary>Null unless the text is a number with a unit that we know.</summary>
    public static CellUnit? Of(string text)
    {
        if (text.Length > Longest || text is not [_, .., not (>= '0' and <= '9')] && !text.Contains('h'))
            return null;
        if (HoursAndMinutes().Match(text) is { Success: true } both)
        {
            int Part(int group) => int.Parse(both.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
            return new CellUnit(Figures.Exact((60m * Part(1)) + Part(2)), StatedUnit.Parse("min"));
        }

        var match = NumberAndUnit().Match(NumberText.Narrow(text));
        var number = match.Groups["number"].Value.Trim();
        var unit = StatedUnit.Parse(match.Groups["unit"].Value);
        var isKnown =
            !unit.IsEmpty && unit.Of?.Dimension != Dimension.Unknown && unit.Per?.Dimension != Dimension.Unknown;
        return isKnown && NumberText.Readings(text) == (null, null) && NumberText.Readings(number) != (null, null)
            ? new CellUnit(number, unit)
            : null;
    }

    [GeneratedRegex(
        @"^([0-9]{1,4})\s*h(?:rs?|ours?)?\s*([0-5]?[0-9])\s*(?:m|mins?|minutes?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex HoursAndMinutes();

    [GeneratedRegex(@"^(?<number>[^0-9/]{0,5}[0-9][0-9.,'’\s]*)(?<unit>[^0-9.,].*)$")]
    private static partial Regex NumberAndUnit();
}
