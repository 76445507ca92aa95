using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>The unit that a heading states, such as "kg", "per mile" or "$/cwt". Either part may be absent.</summary>
internal readonly partial record struct StatedUnit(Unit? Of, Unit? Per)
{
    public bool IsEmpty => Of is null && Per is null;

    /// <summary>Whether it says that a charge is for a whole shipment.</summary>
    public bool IsFlat => Flat().IsMatch(Of?.Name ?? "") || Flat().IsMatch(Per?.Name ?? "");

    public static StatedUnit Parse(string text) =>
        Divider().Split(Adverb().Replace(text, word => word.Groups[1].Success ? $"per {word.Groups[1]}" : "per day"), 2)
            is [var of, var per]
            ? new(Unit.Parse(of), Unit.Parse(per))
            : new(Unit.Parse(text), null);

    /// <summary>What two statements about one column say together; null if they contradict each other.</summary>
    public StatedUnit? With(StatedUnit other)
    {
        static bool Agree(Unit? a, Unit? b) =>
            a is null
            || b is null
            || a.Name == b.Name
            || ((a.Name == "$" || b.Name == "$") && a.IsDollar && b.IsDollar);
        return Agree(Of, other.Of) && Agree(Per, other.Per)
            ? new(other.Of is null or { Name: "$" } ? Of ?? other.Of : other.Of, other.Per ?? Per)
            : null;
    }

    /// <summary>Whether a column of a quantity could be in this unit.</summary>
    public bool Suits(Quantity quantity)
    {
        var of = Of?.Dimension;
        var per = Per?.Dimension;
        var isWhole = per is null or Dimension.Vehicle;
        var isMoney = of is null or Dimension.Money || (of == Dimension.Unknown && !Multiple().IsMatch(Of!.Name));
        return quantity switch
        {
            Quantity.Size => isWhole
                && of is null or Dimension.Weight or Dimension.Volume or Dimension.Unknown or Dimension.Vehicle,
            Quantity.Measure => isWhole && of is not (Dimension.Time or Dimension.Money or Dimension.Share),
            Quantity.TimePrice => isMoney && (per is null or Dimension.Time || IsFlat),
            Quantity.Duration => isWhole && of is null or Dimension.Time or Dimension.Unknown,
            Quantity.Distance => isWhole && of is null or Dimension.Distance or Dimension.Unknown,
            Quantity.Share => per is null && of is null or Dimension.Share,
            Quantity.Charge => isMoney && (isWhole || Per?.Name is "shipment" or "order" or "consignment"),
            Quantity.VehicleCost => isMoney && (isWhole || per == Dimension.Distance),
            // Beside no price, "rate (cwt)" can only mean for each hundredweight.
            Quantity.Price => (isMoney && per is null or Dimension.Weight or Dimension.Volume or Dimension.Unknown)
                || (of == Dimension.Weight && per is null),
            Quantity.Count => of is null or Dimension.Unknown or Dimension.Vehicle && isWhole,
            // An instant's brackets may hold a time zone or a date format, and a name's anything.
            _ => true,
        };
    }

    [GeneratedRegex(@"/|\bper\b(?! cent\b)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Divider();

    [GeneratedRegex(@"\b(?:daily|(?<1>hour|week|month)ly|(?:an?|each) (?<1>hour|day|week))\b", RegexOptions.IgnoreCase)]
    private static partial Regex Adverb();

    [GeneratedRegex(@"\b(?:flat|fixed|lump|each|ea|shipment|order|consignment|transfer|once)\b")]
    private static partial Regex Flat();

    [GeneratedRegex(@"[0-9]|\b(?:k|m|mm|thousand|million)s?\b|^[km](?:usd|eur|gbp)")]
    private static partial Regex Multiple();
}
