namespace PlsNetDesign.Formats;

/// <summary>Where a column is, its unit, and where its time of day is if that has a column of its own.</summary>
internal sealed record Column(int Index, StatedUnit Unit, int TimeOfDay = -1);

/// <summary>Decides which of a header's cells is which column.</summary>
internal sealed class Columns
{
    private readonly Dictionary<string, Column> found = [];
    private readonly Layout layout;
    private readonly string[] header;
    private readonly string place;
    private readonly Findings findings;

    /// <summary><paramref name="isClock"/> tells whether the column at an index holds times of day.</summary>
    public Columns(
        Layout layout,
        string[] header,
        Reading?[] readings,
        Predicate<int> isClock,
        string place,
        Findings findings
    )
    {
        this.layout = layout;
        this.header = header;
        this.place = place;
        this.findings = findings;
        foreach (
            var rivals in readings.Index().Where(cell => cell.Item is not null).GroupBy(cell => cell.Item!.Heading)
        )
            Choose(
                rivals.Key,
                [.. rivals.Select(cell => (cell.Index, cell.Item!)).OrderBy(cell => cell.Item2.Rank)],
                isClock
            );
    }

    /// <summary>Null if the table lacks the column.</summary>
    public Column? this[string name] => found.GetValueOrDefault(name);

    /// <summary>The columns that have a heading, and are read as nothing.</summary>
    public IEnumerable<int> Others =>
        Enumerable
            .Range(0, header.Length)
            .Where(i => header[i].Length > 0 && !found.Values.Any(c => c.Index == i || c.TimeOfDay == i));

    private void Choose(Heading heading, List<(int Index, Reading Reading)> rivals, Predicate<int> isClock)
    {
        // A time of day is no rival to its own date.
        var clocks = rivals.FindAll(c =>
            heading.Holds == Quantity.Instant
            && isClock(c.Index)
            && rivals.Exists(date => date.Reading.Stem == c.Reading.Stem && !isClock(date.Index))
        );
        rivals.RemoveAll(clocks.Contains);
        var (index, best) = rivals[0];
        if (rivals.FindAll(c => c.Reading.Rank == best.Rank) is [_, _, ..] tied)
        {
            var names = string.Join(" and ", tied.Select(c => Findings.Quote(header[c.Index])));
            findings.Add(
                place,
                $"The columns {names} both mean \"{heading.Name}\". Remove one, or choose with {layout.Option(heading, header[index])}."
            );
        }
        if (best.Unit is not { } unit || !unit.Suits(heading.Holds))
        {
            var fault = best.Unit is null
                ? "states two different units"
                : $"has a unit that {heading.Name} cannot be in";
            findings.Add(
                $"{place}, column {Findings.Quote(header[index])}",
                $"The column {fault}. Convert it, and correct its heading."
            );
            unit = default;
        }
        if (heading.Holds is Quantity.Price or Quantity.TimePrice && unit.IsFlat)
        {
            var basis = heading.Holds == Quantity.Price ? "size" : "time";
            findings.Add(
                $"{place}, column {Findings.Quote(header[index])}",
                $"This looks like a flat charge, but {heading.Name} is paid for each unit of {basis}. Divide it by a typical {basis} and correct the heading, or state a penalty in a script."
            );
            unit = default;
        }
        if (heading.Holds == Quantity.Price && unit.Of?.Dimension == Dimension.Weight)
            unit = new StatedUnit(null, unit.Of);
        found[heading.Name] = new Column(
            index,
            unit,
            clocks.Where(c => c.Reading.Stem == best.Stem).Select(c => c.Index).FirstOrDefault(-1)
        );
    }
}
