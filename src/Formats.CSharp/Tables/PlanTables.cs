namespace PlsNetDesign.Formats;

/// <summary>A plan as tables: its dispatches, and an itinerary for each shipment. Either can be read back.</summary>
internal static class PlanTables
{
    /// <summary>Columns that are worked out from the others.</summary>
    private static readonly string[] Derived = ["ARRIVE", "LOAD", "COST", "LEG", "SIZE", "DUE", "COMPANIONS"];

    private static readonly string[] MoveColumns = ["lane", "from", "to", "depart", "arrive"];

    /// <summary>A date where the instance has a calendar and the time is a whole second; otherwise the number.</summary>
    public static object Time(InstanceSpec spec, decimal time) =>
        Calendar.toDate(spec, time) is { Millisecond: 0 } date && Calendar.ofDate(spec, date) == time ? date : time;

    public static SheetOut Dispatches(CheckedPlan plan)
    {
        var spec = plan.Network.Instance.Spec;
        object?[] Row(PricedDispatch d, int i) =>
            [i + 1, .. Move(spec, d), IdList.Join(d.Shipments.Select(k => k.Id)), d.Load, Math.Round(d.Cost, 6)];
        return new(
            "dispatches",
            ["dispatch", .. MoveColumns, "shipments", "load", "cost"],
            [.. plan.Dispatches.Select(Row)]
        );
    }

    public static SheetOut Itineraries(CheckedPlan plan)
    {
        var spec = plan.Network.Instance.Spec;
        var numbers = plan.Dispatches.Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        object?[] Row(Shipment k, PricedDispatch d, int i) =>
            [k.Id, i + 1, numbers[d], .. Move(spec, d), Time(spec, k.Spec.Due), k.Spec.Size, d.Shipments.Count - 1];
        var rows = plan.Network.Shipments.SelectMany(k => plan.Itinerary(k).Select((d, i) => Row(k, d, i)));
        return new(
            "itineraries",
            ["shipment", "leg", "dispatch", .. MoveColumns, "due", "size", "companions"],
            [.. rows]
        );
    }

    /// <summary>A row is a dispatch with its shipments, or one shipment that joins the rows with its lane, time and dispatch.</summary>
    public static Plan Read(Sheet sheet, InstanceSpec spec, ReadOptions options)
    {
        var findings = new Findings();
        var table = new Table(
            sheet,
            Layout.Dispatches.Headings,
            options,
            findings,
            name => Derived.Contains(Table.Normalise(name))
        );
        if (
            !(table.Has("lane") || (table.Has("from") && table.Has("to")))
            || !(table.Has("shipments") || table.Has("shipment"))
        )
            findings.Add(
                sheet.Source,
                "A plan needs the columns lane (or from and to), depart and shipments. Add the missing ones."
            );
        findings.ThrowIfAny();

        var (lanes, ids) = (
            spec.Lanes.ToLookup(lane => (lane.From, lane.To)),
            spec.Shipments.Select(k => k.Id).ToHashSet()
        );
        var dispatches = table
            .Rows.GroupBy(row =>
                (
                    Lane: Lane(row, lanes),
                    Depart: Depart(row["depart"], spec),
                    table.Has("shipments") ? $"{row.Number}" : row["dispatch"].Optional?.Text()
                )
            )
            .Select(rows => new Dispatch(
                rows.Key.Lane,
                rows.Key.Depart,
                rows.SelectMany(row =>
                    table.Has("shipments") ? Aboard(row["shipments"], ids) : [row["shipment"].Text()]
                )
            ));
        var plan = new Plan(dispatches);
        findings.Finish(options);
        return plan;
    }

    private static object?[] Move(InstanceSpec spec, PricedDispatch d) =>
        [d.Lane.Id, d.Lane.From.Id, d.Lane.To.Id, Time(spec, d.Depart), Time(spec, d.Arrive)];

    /// <summary>Ids are separated by semicolons; what is then no id may be a list with commas or spaces.</summary>
    private static IEnumerable<string> Aboard(Cell cell, HashSet<string> ids) =>
        IdList
            .Split(cell.Optional?.Text() ?? "")
            .SelectMany(id =>
                ids.Contains(id)
                    ? [id]
                    : id.Split(
                        id.Contains(',') ? ',' : ' ',
                        StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
                    )
            );

    private static string Lane(TableRow row, ILookup<(string, string), LaneSpec> lanes)
    {
        if (row["lane"].Optional is not null || !row.Table.Has("from"))
            return row["lane"].Text();
        var (from, to) = (row["from"].Text(), row["to"].Text());
        var between = lanes[(from, to)].Select(lane => lane.Id).ToList();
        if (between.Count > 1)
            row["from"]
                .Report(
                    $"Several lanes go from {from} to {to}. Name one in a column \"lane\": {string.Join(", ", between)}."
                );
        return between.FirstOrDefault(LaneSpec.DefaultId(from, to));
    }

    private static decimal Depart(Cell cell, InstanceSpec spec)
    {
        var when = cell.When();
        if (when?.Date is { } date && spec.TimeZero is not null)
            return Calendar.ofDate(spec, date);
        if (when?.Date is not null)
            cell.Report("This is a date, but the instance's times are plain numbers. Give a number.");
        else if (Math.Abs(when?.Number ?? 0) > 2 * Limits.Instant)
            cell.Report("The time is past the limit of 1e18. Correct it.");
        return when?.Number ?? 0;
    }
}
