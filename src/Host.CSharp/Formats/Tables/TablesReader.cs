namespace PlsNetDesign.Formats;

/// <summary>Reads an instance from tables: a folder's CSV files, or a workbook's sheets.</summary>
internal sealed class TablesReader
{
    private static readonly string[] SettingNames =
    [
        "name",
        "paths",
        "max_paths",
        "max_transfers",
        "max_detour",
        "time_unit",
        "size_unit",
        "distance_unit",
        "cost_unit",
    ];
    private static readonly string[] RuleKinds =
    [
        "terminalCapacity",
        "laneCapacity",
        "maxDispatches",
        "keepApart",
        "inTree",
    ];

    private readonly string path;
    private readonly Findings findings;
    private readonly Dictionary<string, Table> tables = [];
    private readonly Dictionary<string, Cell> settings = [];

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
        ReadSettings();
        var times = new TimeScale(lanes, shipments, Setting("time_unit"));
        var tariffs = new TariffTables(tables.GetValueOrDefault("rates"), tables.GetValueOrDefault("segments"));
        LaneSpec[] laneSpecs = [.. lanes.Rows.Select((row, i) => ReadLane(row, times.Travel[i], tariffs))];
        var spec = new InstanceSpec(
            Setting("name") is [_, ..] stated
                ? stated
                : FilePath.GetFileNameWithoutExtension(
                    FilePath.TrimEndingDirectorySeparator(FilePath.GetFullPath(path))
                ),
            new Units(
                times.Unit,
                SizeUnit(lanes, shipments),
                Setting("distance_unit", lanes.UnitOf("distance")),
                Setting("cost_unit", lanes.UnitOf("truckload_cost"))
            ),
            times.Zero,
            ReadPolicy(),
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
        return findings.Accept(spec, Locate);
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
            row["id"].Optional?.Text() ?? $"{from}>{to}",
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
        var kind = row["kind"].Text();
        switch (Array.Find(RuleKinds, known => Table.Normalise(known) == Table.Normalise(kind)))
        {
            case "terminalCapacity":
                return RuleSpec.NewTerminalCapacity(row["terminal"].Text(), row["limit"].Decimal());
            case "laneCapacity":
                return RuleSpec.NewLaneCapacity(row["lane"].Text(), row["limit"].Decimal());
            case "maxDispatches":
                return RuleSpec.NewMaxDispatches(row["lane"].Text(), row["limit"].Integer());
            case "keepApart":
                return RuleSpec.NewKeepApart(IdList.Split(row["shipments"].Optional?.Text() ?? ""));
            case null:
                row["kind"].Report($"There is no rule kind {Findings.Quote(kind)}.{Spelling.suggest(kind, RuleKinds)}");
                break;
        }

        return RuleSpec.InTree;
    }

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

    private void ReadSettings()
    {
        foreach (var row in RowsOf("settings"))
        {
            var name = row["setting"].Text();
            if (Array.Find(SettingNames, known => Table.Normalise(known) == Table.Normalise(name)) is not { } setting)
                row["setting"]
                    .Report($"There is no setting {Findings.Quote(name)}.{Spelling.suggest(name, SettingNames)}");
            else if (row["value"].Optional is { } value && !settings.TryAdd(setting, value))
                row["setting"].Report("The setting appears twice. Remove one row.");
        }
    }

    private PathPolicy ReadPolicy()
    {
        if (Setting("paths").Equals("all", StringComparison.OrdinalIgnoreCase))
            return PathPolicy.AllPaths;
        if (settings.TryGetValue("paths", out var other))
            other.Report("The setting paths is \"all\", or is left out for the fastest paths.");
        var papers = (PathPolicy.Fastest)PathPolicy.Default;
        return PathPolicy.NewFastest(
            settings.TryGetValue("max_paths", out var paths) ? paths.Integer() : papers.MaxPaths,
            settings.TryGetValue("max_transfers", out var transfers) ? transfers.Integer() : papers.MaxTransfers,
            settings.TryGetValue("max_detour", out var detour) ? detour.Double() : papers.MaxDetour
        );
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
        return Setting("size_unit", size.Length > 0 ? size : capacity);
    }

    private string Setting(string name, string otherwise = "") =>
        settings.TryGetValue(name, out var cell) ? cell.Text() : otherwise;

    private List<TableRow> RowsOf(string table) => tables.GetValueOrDefault(table)?.Rows ?? [];

    private string Locate(Place place)
    {
        var field = System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(place.Field);
        if (place.List == "pathPolicy")
            return settings[field].Place;
        if (RowsOf(place.List).ElementAtOrDefault(place.Index) is not { } row)
            return path;
        return row.Table.Has(field) ? row[field].Place : row.Place;
    }
}
