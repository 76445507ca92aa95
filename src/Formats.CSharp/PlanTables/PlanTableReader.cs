namespace PlsNetDesign.Formats;

/// <summary>Reads a plan from a table. A row is a dispatch with its shipments, or one shipment of a dispatch.</summary>
internal sealed class PlanTableReader(InstanceSpec spec, TableContext context)
{
    private readonly Dictionary<string, LaneSpec> lanes = spec.Lanes.ToDictionary(lane => lane.Id);
    private readonly ILookup<(string, string), LaneSpec> between = spec.Lanes.ToLookup(lane => (lane.From, lane.To));
    private readonly Names laneNames = new(spec.Lanes.Select(lane => lane.Id));
    private readonly Names terminalNames = new(spec.Terminals.Select(terminal => terminal.Id));
    private readonly Names shipmentNames = new(spec.Shipments.Select(k => k.Id));
    private readonly PlanTimes times = new(spec);
    private readonly VehiclesRun vehicles = new(spec);

    /// <summary>The dispatches that a workbook pins, which stay pinned if the plan is read from its itineraries.</summary>
    private readonly HashSet<string> pins = [];

    public Plan Read(Sheet sheet) => ToPlan(RowsOf(sheet));

    /// <summary>Our own workbooks hold the plan twice. If the two differ, the edited sheet is the one whose derived columns are stale.</summary>
    public Plan Read(string path, List<Sheet> sheets)
    {
        var mappings = context.Mappings;
        var findings = context.Findings;
        var first = sheets.Find(sheet => mappings.Holds(sheet.Name, Layout.Dispatches));
        if (mappings.Sheet(Layout.Dispatches) is { } mapped)
            return Read(
                first
                    ?? throw new InputException(
                        $"{path}: There is no sheet {Findings.Quote(mapped)}.{Spelling.choose(mapped, sheets.Select(sheet => sheet.Name))}"
                    )
            );
        var second = sheets.Find(sheet => Table.Normalise(sheet.Name) == "ITINERARIES");
        if (first is null || second is null)
            return Read(
                first
                    ?? second
                    ?? sheets.FirstOrDefault()
                    ?? throw new InputException($"{path}: The workbook has no sheet. Add the plan.")
            );

        var dispatches = RowsOf(first);
        var itineraries = RowsOf(second);
        static IEnumerable<string> Contents(List<Entry[]> plan) =>
            plan.Where(rows => rows[0].Aboard is not []).Select(Content).Order(StringComparer.Ordinal);
        pins.UnionWith(dispatches.Where(rows => rows.Any(row => IsPinned(row.Row))).Select(Content));
        var tours = sheets.Find(sheet => Layout.Tours.Names(sheet.Name));
        foreach (
            var rows in itineraries.Where(rows => !pins.Contains(Content(rows)) && rows.Any(row => IsPinned(row.Row)))
        )
            rows[0].Row["pinned"].Warn("Pins are set in the sheet of dispatches, which does not pin this one.");
        if (Contents(dispatches).SequenceEqual(Contents(itineraries)))
            return tours is null ? ToPlan(dispatches) : WithTours(dispatches, new Table(tours, Layout.Tours, context));
        if (tours is not null)
            findings.Warn(
                tours.Source,
                "The dispatches were edited, so these tours are not read. Make new ones with plsnet schedule."
            );
        var isFirstEdited = !IsAsWritten(dispatches);
        if (isFirstEdited != IsAsWritten(itineraries))
            findings.Add(
                path,
                $"The sheets \"{first.Name}\" and \"{second.Name}\" hold different plans. Delete the one that is out of date, or choose with --sheet dispatches=NAME."
            );
        else
            findings.Warn(
                (isFirstEdited ? first : second).Source,
                $"This sheet was edited, so the plan is read from it and not from \"{(isFirstEdited ? second : first).Name}\"."
            );
        return ToPlan(isFirstEdited ? dispatches : itineraries);
    }

    /// <summary>The other tables of a plan follow from its dispatches, so editing those is enough.</summary>
    private Plan ToPlan(List<Entry[]> dispatches)
    {
        var aboard = dispatches.SelectMany(rows => rows).SelectMany(row => row.Aboard).ToHashSet();
        var outsourced = spec
            .Shipments.Where(k => k.Conditions.OutsourceCost is not null && !aboard.Contains(k.Id))
            .Select(k => k.Id)
            .ToList();
        if (outsourced.Count > 0)
            context.Findings.Notes.Add(
                $"Read as outsourced, since no dispatch has them: {Figures.Short(string.Join(", ", outsourced), 200)}."
            );
        return new(dispatches.Select(ToDispatch), outsourced, null);
    }

    private Dispatch ToDispatch(Entry[] rows)
    {
        string[] aboard = [.. rows.SelectMany(row => row.Aboard)];
        var dispatch = new Dispatch(
            rows[0].Lane,
            rows[0].Depart,
            aboard,
            rows.Any(row => IsPinned(row.Row)) || pins.Contains(Content(rows))
        );
        if (lanes.TryGetValue(rows[0].Lane, out var lane))
            dispatch.Vehicles = vehicles.Of(lane, aboard, [.. rows.Select(row => row.Row)]);
        return dispatch;
    }

    private static bool IsPinned(TableRow row) => row["pinned"].OptionalNumber?.Boolean() == true;

    private static string Content(Entry[] rows) =>
        $"{rows[0].Lane} {Figures.Exact(rows[0].Depart)} {IdList.Join(rows.SelectMany(row => row.Aboard).Order(StringComparer.Ordinal))}";

    /// <summary>The tours state the empty runs too. In a repeating plan, each move is the first occurrence that its vehicle can make.</summary>
    private Plan WithTours(List<Entry[]> dispatches, Table table)
    {
        var places = dispatches.Index().ToLookup(d => d.Item[0].Row["dispatch"].Optional?.Text(), d => d.Index);
        var turns = spec.Terminals.ToDictionary(t => t.Id, t => t.Conditions.TurnTime);
        var tours = new List<Tour>();
        foreach (var rows in table.Rows.GroupBy(row => row["tour"].Text()))
        {
            var moves = new List<TourMove>();
            decimal? free = null;
            foreach (var row in rows)
            {
                var id = Lane(row);
                var depart = times.Depart(row["depart"], id);
                depart += Repeats.shift(spec, depart, free ?? depart);
                free = depart + (lanes.TryGetValue(id, out var lane) ? lane.Time + turns[lane.To] : 0);
                var number = row["dispatch"].OptionalNumber?.Text() ?? "empty";
                moves.Add(
                    number == "empty"
                        ? TourMove.Empty(id, depart)
                        : TourMove.Loaded(places[number].FirstOrDefault(-1), depart)
                );
            }
            tours.Add(
                new Tour(
                    rows.First()["fleet"].Optional?.Text(),
                    rows.First()["tour_vehicles"].OptionalNumber?.Integer() ?? 1,
                    moves
                )
            );
        }

        var plan = ToPlan(dispatches);
        var empties = tours
            .SelectMany(tour => tour.Moves)
            .Where(move => move.Dispatch is null)
            .CountBy(move => move.Lane);
        return new Plan(
            plan.Dispatches,
            plan.Outsourced,
            empties.Select(run => new EmptyRun(run.Key, run.Value)),
            tours
        );
    }

    /// <summary>The rows of each dispatch.</summary>
    private List<Entry[]> RowsOf(Sheet sheet)
    {
        var table = new Table(sheet, Layout.Dispatches, context);
        if (
            !(table.Has("lane") || (table.Has("from") && table.Has("to")))
            || !(table.Has("shipments") || table.Has("shipment"))
        )
            context.Findings.Add(
                sheet.Source,
                "A plan needs the columns lane (or from and to), depart and shipments. Add the missing ones."
            );
        context.Findings.ThrowIfAny();
        var isWhole = table.Has("shipments");
        int[] lists =
        [
            table.IndexOf("shipments"),
            .. table.OtherColumns.Where(c =>
                table.Header[c].StartsWith(PlanTables.MoreShipments, StringComparison.Ordinal)
            ),
        ];
        var entries = table.Rows.Select(row => new Entry(
            row,
            Lane(row),
            times.Depart(row["depart"], Lane(row)),
            isWhole ? [.. lists.SelectMany(column => Aboard(row[column]))]
                : row["shipment"].Optional is null ? []
                : [shipmentNames.In(row["shipment"])]
        ));
        return
        [
            .. entries
                .GroupBy(e => (e.Lane, e.Depart, isWhole ? $"{e.Row.Number}" : e.Row["dispatch"].Optional?.Text()))
                .Select(rows => rows.ToArray()),
        ];
    }

    /// <summary>Whether the dispatches' numbers, arrivals, loads and companions are those that plsnet would write.</summary>
    private bool IsAsWritten(List<Entry[]> dispatches)
    {
        var sizes = spec.Shipments.ToDictionary(k => k.Id, k => k.Size);
        var zones = spec.Terminals.ToDictionary(t => t.Id, t => t.Conditions.TimeZone);
        static bool Shows(TableRow row, string heading, object value) =>
            Array.IndexOf(row.Table.Header, heading) is var column and >= 0
            && (
                row.Raw(column) is DateTime date
                    ? When.OfExcel(date).Date.Equals(value)
                    : Cell.TextOf(row.Raw(column))
                        == (value is decimal number ? Figures.Exact(number) : Cell.TextOf(value))
            );
        bool Agrees(Entry entry, Entry[] all) =>
            lanes.TryGetValue(entry.Lane, out var lane)
            && Shows(entry.Row, "arrive", PlanTables.Time(spec, zones[lane.To], entry.Depart + lane.Time))
            && (
                entry.Row.Table.Has("shipments")
                    ? Shows(entry.Row, "load", entry.Aboard.Sum(sizes.GetValueOrDefault))
                    : Shows(entry.Row, "companions", all.Length - 1)
                        && Shows(entry.Row, "size", entry.Aboard.Sum(sizes.GetValueOrDefault))
            );
        var numbers = dispatches.Select(rows => Cell.TextOf(rows[0].Row["dispatch"].Optional?.Text())).ToHashSet();
        return dispatches.TrueForAll(rows => rows.All(entry => Agrees(entry, rows)))
            && numbers.SetEquals(Enumerable.Range(1, dispatches.Count).Select(n => Figures.Exact((decimal)n)));
    }

    /// <summary>Ids are separated by semicolons; what is then no id may be a list with commas or spaces.</summary>
    private string[] Aboard(Cell cell)
    {
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        var parts = IdList
            .Split(cell.Optional?.Text() ?? "")
            .SelectMany(id => shipmentNames.Find(id) is null ? id.Split(id.Contains(',') ? ',' : ' ', Tidy) : [id]);
        return [.. parts.Select(id => shipmentNames.In(cell, id))];
    }

    private string Lane(TableRow row)
    {
        if (row["lane"].Optional is null && row.Table.Has("from"))
        {
            var from = terminalNames.In(row["from"]);
            var to = terminalNames.In(row["to"]);
            var ids = between[(from, to)].Select(lane => lane.Id).ToList();
            if (ids.Count > 1)
                row["from"]
                    .Report(
                        $"Several lanes go from {from} to {to}. Name one in a column \"lane\": {string.Join(", ", ids)}."
                    );
            return ids.FirstOrDefault(LaneSpec.DefaultId(from, to));
        }
        var id = laneNames.In(row["lane"]);
        foreach (
            var (column, end) in lanes.TryGetValue(id, out var named)
                ? [("from", named.From), ("to", named.To)]
                : ((string, string)[])[]
        )
        {
            if (row[column].Optional is { } cell && Names.Fold(cell.Text()) != Names.Fold(end))
                cell.Report(
                    $"This is {cell.Text()}, but the lane {id} goes {column} {end}. Correct one of the two, or clear the lane."
                );
        }
        return id;
    }

    private sealed record Entry(TableRow Row, string Lane, decimal Depart, string[] Aboard);
}
