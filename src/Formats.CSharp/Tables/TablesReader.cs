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

    public TablesReader(string path, IEnumerable<(string Name, Func<Sheet> Read)> sheets, TableContext context)
    {
        (this.path, tables) = (path, new TableSet(path, [.. sheets], context));
        (lanes, shipments) = (tables[Layout.Lanes]!, tables[Layout.Shipments]!);
        units = new TableUnits(tables.All, lanes, shipments, tables.Settings);
        times = new TimeScale(tables);
        conditions = new ConditionColumns(tables, units, times);
        terminals = [.. tables[Layout.Terminals]?.Rows.Select(ReadTerminal) ?? ImpliedTerminals()];
        terminalNames = new Names(terminals.Select(terminal => terminal.Id));
    }

    public Instance Read()
    {
        var tariffs = new TariffTables(tables[Layout.Rates], tables[Layout.Segments], units);
        LaneSpec[] laneSpecs =
        [
            .. lanes.Rows.Select(row => ReadLane(row, times.DurationIn(row, "time")!.Value, tariffs)),
        ];
        var ids = shipments.Rows.Select((row, i) => shipments.Has("id") ? row["id"].Text() : $"S{i + 1}").ToList();
        var (laneNames, shipmentNames) = (new Names(laneSpecs.Select(lane => lane.Id)), new Names(ids));
        var unitCosts = ReadUnitCosts(ids, shipmentNames, laneNames);
        var folder = FilePath.TrimEndingDirectorySeparator(FilePath.GetFullPath(path));
        var spec = new InstanceSpec(
            tables.Settings.Text("name", FilePath.GetFileNameWithoutExtension(folder)),
            new Units(times.Unit, units.SizeLabel, units.DistanceLabel, units.CostLabel),
            times.Zero,
            tables.Settings.Policy(),
            tables.Settings.StatesPolicy,
            terminals,
            laneSpecs,
            [.. shipments.Rows.Select((row, i) => ReadShipment(row, ids[i], times.Windows[i], unitCosts[ids[i]]))],
            [.. tables.RowsOf(Layout.Rules).Select(row => ReadRule(row, laneNames, shipmentNames))]
        );
        var instance = lanes.Findings.Accept(spec, Locate);
        instance.OwnColumns =
        [
            .. shipments.OtherColumns.Select(column =>
                KeyValuePair.Create(
                    shipments.Header[column],
                    (IReadOnlyDictionary<string, object?>)
                        ids.Zip(shipments.Rows, (id, row) => (id, row[column].Copy)).ToDictionary()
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

    private LaneSpec ReadLane(TableRow row, decimal time, TariffTables tariffs)
    {
        var (from, to) = (terminalNames.In(row["from"]), terminalNames.In(row["to"]));
        var id = row["id"].Optional?.Text() ?? LaneSpec.DefaultId(from, to);
        var unitCost = row["unit_cost"].OptionalNumber is { } cost ? units.Price(cost) : 0;
        return new LaneSpec(
            id,
            from,
            to,
            time,
            row["distance"].OptionalNumber?.Double(),
            unitCost,
            tariffs.Of(row),
            conditions.OfLane(row)
        );
    }

    private ShipmentSpec ReadShipment(
        TableRow row,
        string id,
        (decimal Release, decimal Due) window,
        Dictionary<string, double> unitCosts
    )
    {
        var (from, to) = (terminalNames.In(row["from"]), terminalNames.In(row["to"]));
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
        Names shipmentNames,
        Names laneNames
    )
    {
        var unitCosts = ids.Distinct().ToDictionary(id => id, _ => new Dictionary<string, double>());
        foreach (var row in tables.RowsOf(Layout.UnitCosts))
        {
            var id = shipmentNames.In(row["shipment"]);
            if (!unitCosts.TryGetValue(id, out var own))
                row["shipment"]
                    .Report(
                        $"There is no shipment {Findings.Quote(id)}.{(lanes.Findings.Count < 100 ? Spelling.suggest(id, ids) : "")}"
                    );
            else if (!own.TryAdd(laneNames.In(row["lane"]), units.Price(row["unit_cost"])))
                row["lane"].Report("The shipment already has a unit cost on this lane. Remove one row.");
        }
        return unitCosts;
    }

    private RuleSpec ReadRule(TableRow row, Names laneNames, Names shipmentNames)
    {
        object Value(Cell cell, FieldType type) =>
            type switch
            {
                FieldType.Terminal => terminalNames.In(cell),
                FieldType.Lane => laneNames.In(cell),
                FieldType.Shipments => Array.ConvertAll(
                    IdList.Split(cell.Optional?.Text() ?? ""),
                    id => shipmentNames.In(cell, id)
                ),
                FieldType.Amount => units.Size(cell),
                FieldType.Tags => ConditionColumns.Tags(cell),
                FieldType.Duration => times.DurationIn(row, "every") ?? cell.Decimal(),
                FieldType.Instant => times.InstantIn(cell),
                _ => (decimal)cell.Integer(),
            };
        var name = row["kind"].Text();
        if (Array.Find(BuiltInRules.all, known => Table.Normalise(known.Name) == Table.Normalise(name)) is { } kind)
            return kind.With(Array.ConvertAll(kind.Fields, field => Value(row[field.Name], field.Holds)));
        row["kind"].Report(BuiltInRules.unknown(name));
        return Findings.StandInRule;
    }

    private string Locate(Place place)
    {
        var field = System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(place.Field);
        if (place.List == "pathPolicy")
            return tables.Settings.PlaceOf(field);
        if (
            tables.RowsOf(Layout.OfInstance.First(layout => layout.Title == place.List)).ElementAtOrDefault(place.Index)
            is not { } row
        )
            return path;
        return row.Table.Has(field) ? row[field].Place : row.Place;
    }
}
