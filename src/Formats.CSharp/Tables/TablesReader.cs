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
        var tariffs = new TariffTables(tables[Layout.Rates], tables[Layout.Segments], units);
        var laneSpecs = ReadLanes(tariffs);
        var ids = shipments.Rows.Select((row, i) => shipments.Has("id") ? row["id"].Text() : $"S{i + 1}").ToList();
        var laneNames = new Names(laneSpecs.Select(lane => lane.Id));
        var shipmentNames = new Names(ids);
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

    /// <summary>Empty runs need a lane that is billed per vehicle, so a carrier beside an own fleet gets a lane of its own, at the end.</summary>
    private LaneSpec[] ReadLanes(TariffTables tariffs)
    {
        var all = lanes.Rows.ConvertAll(row => ReadLane(row, times.DurationIn(row, "time")!.Value, tariffs));
        laneRows.AddRange(lanes.Rows);
        foreach (var (i, row) in lanes.Rows.Index())
        {
            if (
                all[i]
                is not {
                    Tariff: Tariff.MixedFleet { MaxVehicles: null } mixed,
                    Conditions: { EmptyCost: not null } own
                } lane
            )
                continue;

            LaneSpec With(string id, Tariff tariff, double? emptyCost) =>
                new(
                    id,
                    lane.From,
                    lane.To,
                    lane.Time,
                    lane.Distance,
                    lane.UnitCost,
                    tariff,
                    new(own.Departures, own.SameRoom, emptyCost)
                );
            all[i] = With(lane.Id, Tariff.NewPerVehicle(mixed.Vehicle), own.EmptyCost);
            all.Add(With($"{lane.Id} {row["tariff"].Text()}", mixed.Outsourced, null));
            laneRows.Add(row);
            row["tariff"]
                .Warn(
                    $"A row with both an empty cost and a tariff is read as two lanes: the own fleet's, and the carrier's, as in \"{all[^1].Id}\". A shipment takes one of them whole, and a rule on the lane binds only the own fleet's.",
                    "two lanes"
                );
        }
        return [.. all];
    }

    private LaneSpec ReadLane(TableRow row, decimal time, TariffTables tariffs)
    {
        var from = terminalNames.In(row["from"]);
        var to = terminalNames.In(row["to"]);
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
                FieldType.Lane => LaneIn(cell, laneNames),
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
        var rows =
            place.List == Layout.Lanes.Title
                ? laneRows
                : tables.RowsOf(Layout.OfInstance.First(layout => layout.Title == place.List));
        if (rows.ElementAtOrDefault(place.Index) is not { } row)
            return path;
        return row.Table.Has(field) ? row[field].Place : row.Place;
    }
}
