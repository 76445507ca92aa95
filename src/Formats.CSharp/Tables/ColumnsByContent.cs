namespace PlsNetDesign.Formats;

/// <summary>Finds the origins and destinations by what they hold, where no heading names them.</summary>
internal static class ColumnsByContent
{
    private const int RowsSampled = 200;

    /// <summary>Totals and notes are still among the rows, and an id may be misspelt.</summary>
    private const double LeastShare = 0.8;

    /// <summary>If just as many unread columns hold terminals as there are ends missing, they are those, the origin first.</summary>
    public static void AddEnds(Table table, Reading?[] readings, TableContext context)
    {
        var missing = table
            .Layout.Headings.Where(heading => heading is { IsRequired: true, Name: "from" or "to" })
            .Where(heading =>
                context.Mappings.Column(table.Layout, heading) is null
                && !Array.Exists(readings, own => own?.Heading == heading)
            )
            .ToList();
        if (missing is [] || context.Terminals is not { } terminals)
            return;

        bool HoldsTerminals(int column)
        {
            var texts = table
                .Rows.Take(RowsSampled)
                .Select(row => Cell.TextOf(row.Raw(column)))
                .Where(text => text.Length > 0)
                .ToList();
            return texts.Count > 0 && texts.Count(text => terminals.Find(text) is not null) >= LeastShare * texts.Count;
        }

        var found = Enumerable.Range(0, readings.Length).Where(c => readings[c] is null && HoldsTerminals(c)).ToList();
        if (found.Count != missing.Count)
            return;
        foreach (var (column, heading) in found.Zip(missing))
        {
            readings[column] = new Reading(heading, 0, default(StatedUnit), "");
            table.Findings.Warn(
                table.Source,
                $"The column {Findings.Quote(table.Header[column])} holds terminals, so it is read as \"{heading.Name}\". If it is not, add {table.Layout.Option(heading, "HEADING")}."
            );
        }
    }
}
