using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>One way to read a heading: as which column, how specifically, and in which unit.</summary>
/// <param name="Heading">The column that it would be.</param>
/// <param name="Rank">Lower is more specific. The user's own mapping is below 0.</param>
/// <param name="Unit">Null if it states two units that contradict each other.</param>
/// <param name="Stem">Its words without "date" and "time", which two columns that make one instant share.</param>
internal sealed record Reading(Heading Heading, int Rank, StatedUnit? Unit, string Stem);

/// <summary>Tells which of a table's columns a heading names.</summary>
internal sealed partial class HeadingMatcher
{
    private static readonly string[] InstantWords = ["DATE", "TIME", "DATETIME", "DAY", "DT", "/"];

    private readonly Dictionary<string, (Heading Heading, int Rank)> known = [];
    private readonly List<(Heading Heading, string Text)> mapped = [];

    public HeadingMatcher(Layout layout, Mappings mappings)
    {
        foreach (var heading in layout.Headings)
        {
            if (mappings.Column(layout, heading) is { } text)
                mapped.Add((heading, text));
            else
                heading
                    .Spellings.ToList()
                    .ForEach(spelling => known[Table.Normalise(spelling.Text)] = (heading, 2 * spelling.Rank));
        }
    }

    public IEnumerable<(Heading Heading, string Text)> Mapped => mapped.Where(entry => entry.Text.Length > 0);

    /// <summary>The words of a heading outside its brackets.</summary>
    public static string[] Words(string text) => Unit.Words(WithoutBrackets(text));

    public static string WithoutBrackets(string text) =>
        Brackets().Replace(text.Length > 200 ? "" : NumberText.Narrow(text), " ");

    public static IEnumerable<string> InBrackets(string text) =>
        Brackets().Matches(text.Length > 200 ? "" : NumberText.Narrow(text)).Select(match => match.Groups[1].Value);

    /// <summary>Null if the text names none of the columns. A row of units may give it a unit too.</summary>
    public Reading? Read(string text, string unitBelow = "")
    {
        var words = Words(text);
        if (Find(text, words) is not var (heading, rank))
            return null;
        var stated =
            heading.Holds == Quantity.Name
                ? []
                : InBrackets(text)
                    .Append(unitBelow.Trim('(', ')', '[', ']'))
                    .Select(StatedUnit.Parse)
                    .Prepend(UnitIn(words, heading));
        var unit = stated.Aggregate((StatedUnit?)default(StatedUnit), (all, one) => all?.With(one));
        // "Load (lb)" is a weight, where a bare "Load" may be a load's number.
        if (unit?.Of?.Dimension == Dimension.Weight && heading.Holds == Quantity.Size)
            rank = Math.Min(rank, 4);
        return new Reading(heading, rank, unit, string.Concat(words.Except(InstantWords)));
    }

    /// <summary>The longest end of the words that is a unit for the column, or else a sign that leads them.</summary>
    private static StatedUnit UnitIn(string[] words, Heading heading)
    {
        var phrases = Enumerable
            .Range(0, words.Length)
            .Select(i => words[i..])
            .Append(words is [[var sign] first, ..] && !char.IsLetter(sign) ? [first] : []);
        return phrases.Select(AsUnit).FirstOrDefault(unit => unit is { } some && Belongs(some, heading)) ?? default;
    }

    /// <summary>A word of another dimension, as in "Min" for a minimum charge, is part of the name.</summary>
    private static bool Belongs(StatedUnit unit, Heading heading) =>
        unit.Per is not null
        || heading.Holds switch
        {
            Quantity.Instant => unit.Of?.Dimension == Dimension.Time && unit.Of.Label != "day",
            Quantity.Count => false,
            _ => unit.Suits(heading.Holds) && unit.Of?.Dimension != Dimension.Vehicle,
        };

    /// <summary>The unit that some words are, if they are a known one or a price for each of something.</summary>
    private static StatedUnit? AsUnit(string[] words) =>
        StatedUnit.Parse(string.Join(' ', words).ToLowerInvariant())
            is { IsEmpty: false, Of: null or { Dimension: not Dimension.Unknown } } unit
            ? unit
            : null;

    private (Heading, int)? Find(string text, string[] words)
    {
        foreach (var (heading, name) in Mapped)
        {
            if (Names.Fold(name) == Names.Fold(text) || Names.Fold(name) == Names.Fold(WithoutBrackets(text)))
                return (heading, Names.Fold(name) == Names.Fold(text) ? -2 : -1);
        }
        if (known.TryGetValue(Table.Normalise(text), out var whole))
            return whole;
        if (
            known.TryGetValue(string.Concat(words.Except(InstantWords)), out var stem)
            && stem.Heading.Holds == Quantity.Instant
        )
            return (stem.Heading, stem.Rank + 3);
        for (var length = words.Length - 1; length > 0; length--)
        {
            if (
                known.TryGetValue(string.Concat(words[..length]), out var named)
                && named.Heading.Holds != Quantity.Name
                && AsUnit(words[length..]) is { } unit
                && Belongs(unit, named.Heading)
            )
                return (named.Heading, named.Rank + 3);
        }
        return null;
    }

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]")]
    private static partial Regex Brackets();
}
