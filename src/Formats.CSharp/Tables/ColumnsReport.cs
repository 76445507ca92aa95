namespace PlsNetDesign.Formats;

/// <summary>Says how a table's header was read: what is missing, what goes by another heading, and what is left unread.</summary>
internal sealed class ColumnsReport(Table table, HeadingMatcher matcher)
{
    /// <summary>Words for the two ends of a window. A release is an early end, and a due time a late one.</summary>
    private static readonly string[] EarlyWords = ["START", "EARLIEST", "FROM", "OPEN", "OPENS", "BEGIN", "AFTER"];
    private static readonly string[] LateWords = ["END", "LATEST", "UNTIL", "TO", "BY", "CLOSE", "CLOSES", "BEFORE"];

    private static readonly string[] CapacityWords = ["CAPACITY", "CAP", "MAX", "LIMIT"];

    private readonly Layout layout = table.Layout;
    private readonly Findings findings = table.Findings;

    public void Write()
    {
        var unread = table.OtherColumns.Select(i => table.Header[i]).Where(text => !layout.IsKnownExtra(text)).ToList();
        var lookalikes = unread
            .Select(text => (Text: text, Like: Resembled(text)))
            .Where(c => c.Like is not null)
            .ToList();
        ReportMissing(heading => lookalikes.Find(c => c.Like == heading && !IsOtherEnd(c.Text, heading)).Text);
        var read = layout
            .Headings.Where(heading => table.Has(heading.Name))
            .OrderBy(heading => table.IndexOf(heading.Name))
            .ToList();
        if (read.Select(Renaming).OfType<string>().ToList() is [_, ..] renamed)
            findings.Notes.Add($"{table.Source}: Read {string.Join(", ", renamed)}.");
        read.ForEach(WarnOfUnreadWords);
        foreach (var (text, like) in lookalikes)
            findings.Warn(table.Source, Advice(text, like!));
        if (unread.Except(lookalikes.Select(c => c.Text)).ToList() is [_, .. var more] ignored)
            findings.Warn(
                table.Source,
                $"Ignored the column{(more.Count > 0 ? "s" : "")} {string.Join(", ", ignored.Select(Findings.Quote))}."
                    + (
                        layout.Title == Layout.Shipments.Title
                            ? " Such columns are only copied to the plan's table of shipments."
                            : ""
                    )
            );
    }

    /// <summary>Whether a heading names the end of a window that the column is not, such as the earliest delivery.</summary>
    private static bool IsOtherEnd(string text, Heading like) =>
        HeadingMatcher
            .Words(text)
            .Intersect(
                like.Name == "due" ? EarlyWords
                : like.Name == "release" ? LateWords
                : []
            )
            .Any();

    private string HeadingOf(Heading heading) => table.Header[table.IndexOf(heading.Name)];

    private void ReportMissing(Func<Heading, string?> guess)
    {
        foreach (var (heading, text) in matcher.Mapped.Where(entry => !table.Has(entry.Heading.Name)))
            findings.Add(
                table.HeaderPlace,
                $"There is no column {Findings.Quote(text)} to read as {heading.Name}.{Spelling.choose(text, table.Header.Where(h => h.Length > 0))}"
            );
        var missing = layout.Headings.Where(heading => heading.IsRequired && !table.Has(heading.Name));
        foreach (var heading in missing.Except(matcher.Mapped.Select(entry => entry.Heading)))
        {
            var text = guess(heading) ?? "HEADING";
            findings.Add(
                table.HeaderPlace,
                $"There is no column \"{heading.Name}\". Add it, or name the one that holds it with {layout.Option(heading, text)}."
            );
            if (layout != Layout.Dispatches)
                findings.Settings.Add(Csv.Line([$"{layout.Title}.{heading.Name}", text]).TrimEnd());
        }
    }

    /// <summary>Null if the column has its own name.</summary>
    private string? Renaming(Heading heading)
    {
        var clock = table.TimeOfDayOf(heading.Name);
        return clock >= 0
                ? $"{Findings.Quote(HeadingOf(heading))} with {Findings.Quote(table.Header[clock])} as {heading.Name}"
            : Table.Normalise(HeadingOf(heading)) != Table.Normalise(heading.Name)
                ? $"{Findings.Quote(HeadingOf(heading))} as {heading.Name}"
            : null;
    }

    /// <summary>An unknown word for a size, a distance or a duration is a label, which fails if it has to be converted.</summary>
    private void WarnOfUnreadWords(Heading heading)
    {
        var unit = table.UnitOf(heading.Name);
        var brackets = HeadingMatcher.InBrackets(HeadingOf(heading)).Where(text => Unit.Parse(text) is not null);
        var words = heading.Holds switch
        {
            Quantity.Name when matcher.Mapped.Any(entry => entry.Text == HeadingOf(heading)) => [],
            Quantity.Name or Quantity.Count => brackets.Where(text =>
                Table.Normalise(text) is not ("YN" or "YESNO" or "DEG" or "DEGREES")
            ),
            Quantity.Instant => brackets.Where(text => Unit.Parse(text)!.Dimension != Dimension.Time),
            Quantity.Charge
            or Quantity.VehicleCost
            or Quantity.Price
            or Quantity.TimePrice
                when unit is { Of: { Dimension: Dimension.Unknown, IsCurrency: false } word, IsFlat: false } =>
            [
                word.Label,
            ],
            _ => [],
        };
        foreach (var word in words)
            findings.Warn(
                $"{table.HeaderPlace}, column {Findings.Quote(HeadingOf(heading))}",
                $"{Findings.Quote(word)} is no unit that plsnet knows here, so it changes nothing. If it should, convert the column."
            );
    }

    private string Advice(string text, Heading like)
    {
        if (IsOtherEnd(text, like))
            return $"The column {Findings.Quote(text)} is not read: a shipment only has an earliest departure and a latest delivery, so the plan may break this time. A script's rule can hold it.";
        if (
            like.Name == "capacity"
            && table.Has(like.Name)
            && HeadingMatcher.Words(text).Except(CapacityWords).ToList() is [_, ..] named
        )
        {
            var measure = string.Join(' ', named).ToLowerInvariant();
            return $"The column {Findings.Quote(text)} is not read, since {Findings.Quote(HeadingOf(like))} is the capacity. If it limits another measure, add the setting measures with the value \"{measure}\", and give the shipments a column \"{measure}\".";
        }

        if (like.Name == "size" && table.Has(like.Name) && HeadingMatcher.Words(text).Contains("VOLUME"))
            return $"The column {Findings.Quote(text)} limits nothing, since no lane has a volume_capacity. Add that column to the lanes, if the plan should depend on it.";

        var instead = table.Has(like.Name)
            ? $"{Findings.Quote(HeadingOf(like))} is read as that"
            : "the table is read without one";
        return $"The column {Findings.Quote(text)} looks like \"{like.Name}\", but {instead}. If the plan should depend on it, add {layout.Option(like, text)}.";
    }

    /// <summary>The column that an unread one lost to, or else shares a telling word with. Labels do not change a plan.</summary>
    private Heading? Resembled(string text)
    {
        var lostTo = matcher.Read(text)?.Heading;
        return layout
            .Headings.Prepend(lostTo)
            .OfType<Heading>()
            .Where(heading =>
                heading == lostTo
                || heading.Hints.ToUpperInvariant().Split(',').Intersect(HeadingMatcher.Words(text)).Any()
            )
            .OrderBy(heading => table.Has(heading.Name))
            .FirstOrDefault(heading =>
                heading.Hints.Length > 0 && (heading.Holds != Quantity.Name || !table.Has(heading.Name))
            );
    }
}
