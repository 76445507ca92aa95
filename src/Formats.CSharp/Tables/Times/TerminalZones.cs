namespace PlsNetDesign.Formats;

/// <summary>The terminals' time zones, as their table states them.</summary>
internal sealed class TerminalZones
{
    private readonly Dictionary<string, string> byTerminal = [];
    private readonly Names names;

    public TerminalZones(List<TableRow> terminals)
    {
        names = new Names(terminals.Select(IdOf));
        var common = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var row in terminals)
        {
            if (row["time_zone"].OptionalNumber is not { } cell)
                continue;
            if (Zones.find(cell.Text()) is not { } zone)
                cell.Report(Zones.unknown(cell.Text()));
            else
                byTerminal[IdOf(row)] = zone.Id;
            if (Zones.regionOf(cell.Text()) is { } region)
                common.Add($"{cell.Text()} as {region}");
        }
        if (common.Count > 0)
            terminals[0]
                .Table.Findings.Notes.Add(
                    $"{terminals[0].Table.Source}: Read {string.Join(", ", common)}: the region's local time, with any daylight saving."
                );

        if (All is not [var only])
            return;
        foreach (var row in terminals.Where(row => !byTerminal.ContainsKey(IdOf(row))))
        {
            byTerminal[IdOf(row)] = only;
            row["time_zone"]
                .Warn(
                    $"The terminal has no time zone, so it gets the only one that is stated, {only}. If it lies elsewhere, give its own."
                );
        }
    }

    public string[] All => [.. byTerminal.Values.Distinct()];

    public bool AreStated => byTerminal.Count > 0;

    /// <summary>The IANA name of the zone of the terminal that a cell names; null if it has none.</summary>
    public string? Of(Cell terminal) =>
        AreStated && names.Find(Cell.TextOf(terminal.Copy)) is { } id ? byTerminal.GetValueOrDefault(id) : null;

    /// <summary>Reports a local time at a terminal that has no zone, where others have.</summary>
    public void RefuseUnzoned(Cell time, Cell terminal)
    {
        if (AreStated && Of(terminal) is null && names.Find(Cell.TextOf(terminal.Copy)) is not null)
            time.Report(
                $"This is a local time at {terminal.Text()}, which has no time zone, though other terminals do. Give it one.",
                "no zone"
            );
    }

    private static string IdOf(TableRow row) => Cell.TextOf(row["id"].Copy);
}
