namespace PlsNetDesign.Formats;

/// <summary>Reads an instance from tables: a folder's CSV files, or a workbook's sheets.</summary>
internal sealed class TablesReader
{
    private readonly string path;
    private readonly Findings findings;
    private readonly Dictionary<string, Table> tables = [];

    /// <summary>Each sheet comes as its name and a way to read it, so that a file that is no table is never opened.</summary>
    public TablesReader(
        string path,
        IEnumerable<(string Name, Func<Sheet> Read)> sheets,
        ReadOptions options,
        Findings findings
    )
    {
        (this.path, this.findings) = (path, findings);
        foreach (var (name, read) in sheets)
        {
            if (Array.Find(Layout.OfInstance, layout => layout.Names(name)) is not { } layout)
                findings.Warnings.Add($"{path}: Ignored the table {Findings.Quote(name)}.");
            else if (!tables.TryAdd(layout.Name, new Table(read(), layout.Headings, options, findings)))
                findings.Add(
                    path,
                    $"There are two tables of {layout.Name}, one of them {Findings.Quote(name)}. Merge them, or rename one."
                );
        }
    }

    public Instance Read()
    {
        foreach (var name in ((string[])["lanes", "shipments"]).Where(name => !tables.ContainsKey(name)))
            findings.Add(
                path,
                $"There is no table of {name}. Add {name}.csv to a folder, or a sheet \"{name}\" to a workbook."
            );
        if (
            tables.GetValueOrDefault("lanes")?.IsReadable != true
            || tables.GetValueOrDefault("shipments")?.IsReadable != true
            || tables.GetValueOrDefault("terminals")?.IsReadable == false
        )
            findings.ThrowIfAny();

        var (lanes, shipments) = (tables["lanes"], tables["shipments"]);
        var settings = new SettingsTable(RowsOf("settings"));
        var times = new TimeScale(lanes, shipments, settings.Text("time_unit"));
        var tariffs = new TariffTables(tables.GetValueOrDefault("rates"), tables.GetValueOrDefault("segments"));
        LaneSpec[] laneSpecs = [.. lanes.Rows.Select((row, i) => ReadLane(row, times.Travel[i], tariffs))];
        var spec = new InstanceSpec(
            settings.Text("name") is [_, ..] stated
                ? stated
                : FilePath.GetFileNameWithoutExtension(
                    FilePath.TrimEndingDirectorySeparator(FilePath.GetFullPath(path))
                ),
            new Units(
                times.Unit,
                settings.Text("size_unit", SizeUnit(lanes, shipments)),
                settings.Text("distance_unit", lanes.UnitOf("distance")),
                settings.Text("cost_unit", lanes.UnitOf("truckload_cost"))
            ),
            times.Zero,
            settings.Policy(),
            tables.ContainsKey("terminals")
                ? [.. RowsOf("terminals").Select(ReadTerminal)]
                :
                [
                    .. laneSpecs
                        .SelectMany(lane => new[] { lane.From, lane.To })
                        .Distinct()
                        .Select(id => new TerminalSpec(id, "", null, null)),
                ],
            laneSpecs,
            ReadShipments(shipments, times),
            [.. RowsOf("rules").Select(ReadRule)]
        );
        return findings.Accept(spec, place => Locate(place, settings));
    }

    private static TerminalSpec ReadTerminal(TableRow row) =>
        new(
            row["id"].Text(),
            row["name"].Optional?.Text() ?? "",
            row["lat"].OptionalNumber?.Double(),
            row["lon"].OptionalNumber?.Double()
        );

    private static LaneSpec ReadLane(TableRow row, decimal time, TariffTables tariffs)
    {
        var (from, to) = (row["from"].Text(), row["to"].Text());
        return new LaneSpec(
            row["id"].Optional?.Text() ?? LaneSpec.DefaultId(from, to),
            from,
            to,
            time,
            row["distance"].OptionalNumber?.Double(),
            row["unit_cost"].OptionalNumber?.Double() ?? 0,
            tariffs.Of(row)
        );
    }

    private static RuleSpec ReadRule(TableRow row)
    {
        var name = row["kind"].Text();
        if (Array.Find(BuiltInRules.all, known => Table.Normalise(known.Name) == Table.Normalise(name)) is { } kind)
            return kind.With(Array.ConvertAll(kind.Fields, field => Read(row[field.Name], field.Holds)));
        row["kind"].Report(BuiltInRules.unknown(name));
        return Findings.StandInRule;
    }

    private static object Read(Cell cell, FieldType type) =>
        type switch
        {
            FieldType.Shipments => IdList.Split(cell.Optional?.Text() ?? ""),
            FieldType.Amount => cell.Decimal(),
            FieldType.Count => (decimal)cell.Integer(),
            _ => cell.Text(),
        };

    private ShipmentSpec[] ReadShipments(Table shipments, TimeScale times)
    {
        var ids = shipments.Rows.Select((row, i) => shipments.Has("id") ? row["id"].Text() : $"S{i + 1}").ToList();
        var unitCosts = ids.Distinct().ToDictionary(id => id, _ => new Dictionary<string, double>());
        foreach (var row in RowsOf("unit_costs"))
        {
            if (!unitCosts.TryGetValue(row["shipment"].Text(), out var own))
                row["shipment"]
                    .Report(
                        $"There is no such shipment.{(findings.Count < 100 ? Spelling.suggest(row["shipment"].Text(), ids) : "")}"
                    );
            else if (!own.TryAdd(row["lane"].Text(), row["unit_cost"].Double()))
                row["lane"].Report("The shipment already has a unit cost on this lane. Remove one row.");
        }

        return
        [
            .. shipments.Rows.Select(
                (row, i) =>
                    new ShipmentSpec(
                        ids[i],
                        row["from"].Text(),
                        row["to"].Text(),
                        row["size"].Decimal(),
                        times.Windows[i].Release,
                        times.Windows[i].Due,
                        row["paths"].Optional is { } paths
                            ? [.. IdList.Split(paths.Text()).Select(stops => IdList.Split(stops, '>'))]
                            : [],
                        unitCosts[ids[i]]
                    )
            ),
        ];
    }

    private string SizeUnit(Table lanes, Table shipments)
    {
        var (size, capacity) = (shipments.UnitOf("size"), lanes.UnitOf("capacity"));
        if (
            size.Length > 0
            && capacity.Length > 0
            && Table.Normalise(size).TrimEnd('S') != Table.Normalise(capacity).TrimEnd('S')
        )
            findings.Add(
                shipments.Source,
                $"Sizes are in {size}, but the lanes' capacities are in {capacity}. Convert one to the other's unit."
            );
        return size.Length > 0 ? size : capacity;
    }

    private List<TableRow> RowsOf(string table) => tables.GetValueOrDefault(table)?.Rows ?? [];

    private string Locate(Place place, SettingsTable settings)
    {
        var field = System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(place.Field);
        if (place.List == "pathPolicy")
            return settings.PlaceOf(field);
        if (RowsOf(place.List).ElementAtOrDefault(place.Index) is not { } row)
            return path;
        return row.Table.Has(field) ? row[field].Place : row.Place;
    }
}
