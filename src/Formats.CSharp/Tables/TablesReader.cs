namespace PlsNetDesign.Formats;

/// <summary>Reads an instance from its tables.</summary>
internal sealed class TablesReader
{
    private readonly string path;
    private readonly TableSet tables;
    private readonly Table lanes;
    private readonly Table shipments;
    private readonly TableUnits units;
    private readonly TimeScale times;
    private readonly ConditionColumns conditions;
    private readonly TerminalSpec[] terminals;
    private readonly Names terminalNames;

    /// <summary>By lane: the row that states it.</summary>
    private readonly List<TableRow> laneRows = [];

    public TablesReader(string path, IEnumerable<(string Name, Func<Sheet> Read)> sheets, TableContext context)
    {
        this.path = path;
        tables = new TableSet(path, [.. sheets], context);
        lanes = tables[Layout.Lanes]!;
        shipments = tables[Layout.Shipments]!;
        units = new TableUnits(tables.All, lanes, shipments, tables.Settings);
        times = new TimeScale(tables);
        conditions = new ConditionColumns(tables, units, times);
        terminals = [.. tables[Layout.Terminals]?.Rows.Select(ReadTerminal) ?? ImpliedTerminals()];
        terminalNames = new Names(terminals.Select(terminal => terminal.Id));
    }

    public Instance Read()
    {
        var laneTable = new LaneTable(tables, units, times, terminalNames).Read();
        var laneSpecs = laneTable.Select(entry => entry.Lane).ToArray();
        laneRows.AddRange(laneTable.Select(entry => entry.Row));
        var rowIds = shipments
            .Rows.Select((row, i) => (row, shipments.Has("id") ? row["id"].Text() : $"S{i + 1}"))
            .ToDictionary();
        var ids = times.Shipments.ConvertAll(k => k.Day is null ? rowIds[k.Row] : $"{rowIds[k.Row]} {k.Day}");
        var laneNames = new Names(laneSpecs.Select(lane => lane.Id));

        // A row's id stands for the shipments of all its days.
        var named = ids.Select(id => (Name: id, Id: id))
            .Union(times.Shipments.Zip(ids, (k, id) => (Name: rowIds[k.Row], Id: id)))
            .ToLookup(k => k.Name, k => k.Id);
        var shipmentNames = new Names(named.Select(alike => alike.Key));
        string[] ShipmentsIn(Cell cell, string text) =>
            shipmentNames.In(cell, text) is var name && named.Contains(name) ? [.. named[name]] : [name];

        var unitCosts = ReadUnitCosts(ids, ShipmentsIn, laneNames);
        var folder = FilePath.TrimEndingDirectorySeparator(FilePath.GetFullPath(path));
        var spec = new InstanceSpec(
            tables.Settings.Text("name", FilePath.GetFileNameWithoutExtension(folder)),
            new Units(times.Unit, units.SizeLabel, units.DistanceLabel, units.CostLabel),
            times.Zero,
            times.RepeatEvery,
            tables.Settings.Policy(),
            tables.Settings.StatesPolicy,
            terminals,
            laneSpecs,
            [.. times.Shipments.Zip(ids, (k, id) => ReadShipment(k.Row, id, (k.Release, k.Due), unitCosts[id]))],
            [.. tables.RowsOf(Layout.Rules).Select(row => ReadRule(row, laneNames, ShipmentsIn))]
        );
        var instance = lanes.Findings.Accept(spec, Locate);
        instance.OwnColumns =
        [
            .. shipments.OtherColumns.Select(column =>
                KeyValuePair.Create(
                    shipments.Header[column],
                    (IReadOnlyDictionary<string, object?>)
                        ids.Zip(times.Shipments, (id, k) => (id, k.Row[column].Copy)).ToDictionary()
                )
            ),
        ];
        return instance;
    }

    private TerminalSpec ReadTerminal(TableRow row) =>
        new(
            row["id"].Text(),
            row["name"].Optional?.Text() ?? "",
            row["lat"].OptionalNumber?.Double(),
            row["lon"].OptionalNumber?.Double(),
            conditions.OfTerminal(row)
        );

    /// <summary>The ends of the lanes. Spellings that differ only in case are one terminal, unless the tables rely on their being two.</summary>
    private IEnumerable<TerminalSpec> ImpliedTerminals()
    {
        static (string From, string To) Ends(TableRow row) => (row["from"].Text(), row["to"].Text());
        var links = lanes.Rows.ConvertAll(Ends);
        var joined = links
            .Concat(shipments.Rows.Select(Ends))
            .Where(link => link.From != link.To && Names.Fold(link.From) == Names.Fold(link.To))
            .Select(link => link.From);
        var twins = links
            .Distinct()
            .GroupBy(link => (Names.Fold(link.From), Names.Fold(link.To)))
            .Where(alike => !lanes.Has("id") && alike.Count() > 1)
            .SelectMany(alike => alike.Skip(1).Select(link => link.From == alike.First().From ? link.To : link.From));
        var distinct = joined.Concat(twins).Select(Names.Fold).ToHashSet();
        return links
            .SelectMany(link => new[] { link.From, link.To })
            .Distinct()
            .DistinctBy(id => distinct.Contains(Names.Fold(id)) ? id : Names.Fold(id))
            .Select(TerminalSpec.Plain);
    }

    private ShipmentSpec ReadShipment(
        TableRow row,
        string id,
        (decimal Release, decimal Due) window,
        Dictionary<string, double> unitCosts
    )
    {
        var from = terminalNames.In(row["from"]);
        var to = terminalNames.In(row["to"]);
        string[] Stops(string path) =>
            Array.ConvertAll(IdList.Split(path, '>'), stop => terminalNames.In(row["paths"], stop));
        var paths = row["paths"].Optional is { } listed ? Array.ConvertAll(IdList.Split(listed.Text()), Stops) : [];
        return new ShipmentSpec(
            id,
            from,
            to,
            units.ShipmentSize(row),
            window.Release,
            window.Due,
            paths,
            unitCosts,
            conditions.OfShipment(row)
        );
    }

    private Dictionary<string, Dictionary<string, double>> ReadUnitCosts(
        List<string> ids,
        Func<Cell, string, string[]> shipmentsIn,
        Names laneNames
    )
    {
        var unitCosts = ids.Distinct().ToDictionary(id => id, _ => new Dictionary<string, double>());
        foreach (var row in tables.RowsOf(Layout.UnitCosts))
        {
            var cell = row["shipment"];
            foreach (var id in shipmentsIn(cell, cell.Text()))
            {
                if (!unitCosts.TryGetValue(id, out var own))
                    cell.Report(
                        $"There is no shipment {Findings.Quote(id)}.{(lanes.Findings.Count < 100 ? Spelling.suggest(id, ids) : "")}"
                    );
                else if (!own.TryAdd(laneNames.In(row["lane"]), units.Price(row["unit_cost"])))
                    row["lane"].Report("The shipment already has a unit cost on this lane. Remove one row.");
            }
        }
        return unitCosts;
    }

    private RuleSpec ReadRule(TableRow row, Names laneNames, Func<Cell, string, string[]> shipmentsIn)
    {
        object Value(Cell cell, FieldType type) =>
            type switch
            {
                FieldType.Terminal => terminalNames.In(cell),
                FieldType.Lane => LaneIn(cell, laneNames),
                FieldType.Shipments => IdList
                    .Split(cell.Optional?.Text() ?? "")
                    .SelectMany(id => shipmentsIn(cell, id))
                    .ToArray(),
                FieldType.Amount => units.Size(cell),
                FieldType.Tags => ConditionColumns.Tags(cell),
                FieldType.Duration => times.DurationIn(row, "every") ?? cell.Decimal(),
                FieldType.Instant => times.InstantIn(cell, row["terminal"]),
                _ => (decimal)cell.Integer(),
            };
        var name = row["kind"].Text();
        if (Array.Find(BuiltInRules.all, known => Table.Normalise(known.Name) == Table.Normalise(name)) is not { } kind)
        {
            row["kind"].Report(BuiltInRules.unknown(name));
            return Findings.StandInRule;
        }

        foreach (
            var unused in BuiltInRules
                .fields.Select(field => field.Name)
                .Except(kind.Fields.Select(field => field.Name))
        )
        {
            // A limit for each day, read as one for the whole plan, would be another rule altogether.
            if (unused == "every")
                row[unused]
                    .OptionalNumber?.Report(
                        $"{kind.Name} holds for the whole plan, and takes no \"every\". Clear the cell, use shiftCapacity, or state the rule in a script."
                    );
            else
                row[unused]
                    .OptionalNumber?.Warn(
                        $"{kind.Name} has no {unused}, so this cell is not used. Clear it, or state the rule in a script."
                    );
        }
        return kind.With(Array.ConvertAll(kind.Fields, field => Value(row[field.Name], field.Holds)));
    }

    /// <summary>A lane without an id of its own may be named by its ends, as in CHI-IND or CHI to IND.</summary>
    private string LaneIn(Cell cell, Names laneNames)
    {
        var ends = System
            .Text.RegularExpressions.Regex.Split(cell.Text(), @"\s*(?:->|[-–→>/]|\sto\s)\s*")
            .Select(terminalNames.Find)
            .ToList();
        return
            laneNames.Find(cell.Text()) is null
            && ends is [{ } from, { } to]
            && laneNames.Find(LaneSpec.DefaultId(from, to)) is { } id
            ? id
            : laneNames.In(cell);
    }

    private string Locate(Place place)
    {
        var field = System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(place.Field);
        if (place.List == "pathPolicy")
            return tables.Settings.PlaceOf(field);
        if (place.List == "repeatEvery")
            return tables.Settings.PlaceOf("repeat_every");
        if (place.List == Layout.Shipments.Title && times.Shipments.ElementAtOrDefault(place.Index).Row is { } own)
            return shipments.Has(field) ? own[field].Place : own.Place;
        var rows =
            place.List == Layout.Lanes.Title
                ? laneRows
                : tables.RowsOf(Layout.OfInstance.First(layout => layout.Title == place.List));
        if (rows.ElementAtOrDefault(place.Index) is not { } row)
            return path;
        return row[field].Row.Table.Has(field) ? row[field].Place : row.Place;
    }
}
