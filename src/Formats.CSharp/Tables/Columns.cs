namespace PlsNetDesign.Formats;

/// <summary>Where a column is, its unit, and where its time of day is if that has a column of its own.</summary>
internal sealed record Column(int Index, StatedUnit Unit, int TimeOfDay = -1);

/// <summary>Decides which of a header's cells is which column, and says how it did.</summary>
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
        (this.layout, this.header, this.place, this.findings) = (layout, header, place, findings);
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

    private IEnumerable<string> Unread => Others.Select(i => header[i]).Where(text => !layout.IsKnownExtra(text));

    /// <summary>Reports the columns that are missing, those read under another heading, and those left unread.</summary>
    public void Report(string source, HeadingMatcher matcher)
    {
        foreach (var (heading, text) in matcher.Mapped.Where(entry => this[entry.Heading.Name] is null))
            findings.Add(
                place,
                $"There is no column {Findings.Quote(text)} to read as {heading.Name}.{Spelling.choose(text, header.Where(h => h.Length > 0))}"
            );
        var lookalikes = Unread
            .Select(text => (Text: text, Like: Resembled(text, matcher)))
            .Where(c => c.Like is not null)
            .ToList();
        foreach (
            var heading in layout
                .Headings.Where(heading => heading.IsRequired && this[heading.Name] is null)
                .Except(matcher.Mapped.Select(entry => entry.Heading))
        )
        {
            var guess = lookalikes.Find(c => c.Like == heading).Text ?? "HEADING";
            findings.Add(
                place,
                $"There is no column \"{heading.Name}\". Add it, or name the one that holds it with {Option(heading, guess)}."
            );
        }
        var renamed = found
            .Where(c => c.Value.TimeOfDay >= 0 || Table.Normalise(header[c.Value.Index]) != Table.Normalise(c.Key))
            .Select(Describe)
            .ToList();
        if (renamed.Count > 0)
            findings.Notes.Add($"{source}: Read {string.Join(", ", renamed)}.");
        foreach (var (text, like) in lookalikes)
        {
            var instead = this[like!.Name] is { } used
                ? $"{Findings.Quote(header[used.Index])} is read as that"
                : "the table is read without one";
            findings.Warn(
                source,
                $"The column {Findings.Quote(text)} looks like \"{like.Name}\", but {instead}. If the plan should depend on it, add {Option(like, text)}."
            );
        }
        if (Unread.Except(lookalikes.Select(c => c.Text)).ToList() is [_, .. var more] ignored)
            findings.Warn(
                source,
                $"Ignored the column{(more.Count > 0 ? "s" : "")} {string.Join(", ", ignored.Select(Findings.Quote))}."
                    + (
                        layout.Title == Layout.Shipments.Title
                            ? " Such columns are only copied to the plan's table of shipments."
                            : ""
                    )
            );
    }

    private string Option(Heading heading, string text) => $"--column \"{layout.Title}.{heading.Name}={text}\"";

    private string Describe(KeyValuePair<string, Column> column) =>
        Findings.Quote(header[column.Value.Index])
        + (column.Value.TimeOfDay < 0 ? "" : $" with {Findings.Quote(header[column.Value.TimeOfDay])}")
        + $" as {column.Key}";

    /// <summary>The column that an unread one lost to, or else shares a telling word with. Labels do not change a plan.</summary>
    private Heading? Resembled(string text, HeadingMatcher matcher) =>
        layout
            .Headings.Prepend(matcher.Read(text)?.Heading)
            .OfType<Heading>()
            .Where(heading =>
                heading == matcher.Read(text)?.Heading
                || heading.Hints.ToUpperInvariant().Split(',').Intersect(HeadingMatcher.Words(text)).Any()
            )
            .OrderBy(heading => this[heading.Name] is not null)
            .FirstOrDefault(heading =>
                heading.Hints.Length > 0 && (heading.Holds != Quantity.Name || this[heading.Name] is null)
            );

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
                $"The columns {names} both mean \"{heading.Name}\". Remove one, or choose with {Option(heading, header[index])}."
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
        if (heading.Holds == Quantity.Price && unit.Of?.Dimension == Dimension.Weight)
            unit = new StatedUnit(null, unit.Of);
        found[heading.Name] = new Column(
            index,
            unit,
            clocks.Where(c => c.Reading.Stem == best.Stem).Select(c => c.Index).FirstOrDefault(-1)
        );
    }
}
