using static PlsNetDesign.Figures;

namespace PlsNetDesign.Formats;

/// <summary>Writes the two benchmark formats. It refuses what would change the optimum, and warns of labels that are lost.</summary>
internal static class BenchmarkWriter
{
    public static string Boland(InstanceSpec spec, string path, Action<string> warn)
    {
        Refuse(
            spec,
            path,
            "A Boland file",
            warn,
            lane => Vehicle(lane) is null,
            [
                (spec.Shipments.Any(k => k.Paths.Length > 0), "listed paths"),
                (spec.Shipments.Any(k => k.UnitCosts.Count > 0), "a shipment's own unit costs"),
                // Its readers keep one arc for each two nodes.
                (spec.Lanes.CountBy(lane => (lane.From, lane.To)).Any(link => link.Value > 1), "parallel lanes"),
            ]
        );
        Dictionary<string, string> Indices(IEnumerable<string> ids) =>
            ids.All(id => id.All(char.IsAsciiDigit))
                ? ids.ToDictionary(id => id)
                : ids.Index().ToDictionary(entry => entry.Item, entry => Exact((decimal)entry.Index + 1));
        var terminals = Indices(spec.Terminals.Select(t => t.Id));
        var shipments = Indices(spec.Shipments.Select(k => k.Id));
        if (terminals.Concat(shipments).Any(id => id.Key != id.Value) || spec.Lanes.Any(lane => lane.HasOwnId))
            warn($"{path}: A Boland file has no names, so ids are replaced by numbers.");
        return string.Join(
            '\n',
            [
                $"NODES,{spec.Terminals.Length}",
                .. spec.Terminals.Select(t => $"{terminals[t.Id]},{terminals[t.Id]},-,-"),
                $"ARCS,{spec.Lanes.Length}",
                .. spec.Lanes.Select(
                    (lane, i) =>
                        $"{i},{terminals[lane.From]},{terminals[lane.To]},{Exact(lane.UnitCost)},{Vehicle(lane)},{Exact(lane.Time)}"
                ),
                $"COMMODITIES,{spec.Shipments.Length}",
                .. spec.Shipments.Select(k =>
                    $"{shipments[k.Id]},{terminals[k.From]},{terminals[k.To]},{Exact(k.Size)},{Exact(k.Release)},{Exact(k.Due)}"
                ),
                "",
            ]
        );
    }

    public static List<SheetOut> SndRr(InstanceSpec spec, string path, Action<string> warn)
    {
        var between = spec.Lanes.ToLookup(lane => (lane.From, lane.To));
        IEnumerable<IEnumerable<LaneSpec>> Links(string[] stops) =>
            stops.Zip(stops.Skip(1)).Select(link => between[link]);
        var fixedPaths = spec.Shipments.SelectMany(k => k.Paths).ToList();
        Refuse(
            spec,
            path,
            "An SND-RR folder",
            warn,
            lane => !lane.Tariff.IsPerVehicle,
            [
                (spec.Shipments.Any(k => k.Paths.Length > 1), "more than one listed path for a shipment"),
                (fixedPaths.SelectMany(Links).Any(link => link.Count() > 1), "a listed path over parallel lanes"),
                (
                    spec.Ids.Any(id => id != id.Trim() || id.AsSpan().IndexOfAny(",'\"[]") >= 0),
                    "ids with commas, quotes, brackets or outer spaces"
                ),
            ]
        );
        var areAllFixed = fixedPaths.Count > 0 && fixedPaths.Count == spec.Shipments.Length;
        if (fixedPaths.Count > 0 && !areAllFixed)
            warn(
                $"{path}: Only some shipments have a listed path. plsnet reads those, but other readers of the format ignore them."
            );
        static string Listed(IEnumerable<string> ids) => $"['{string.Join("', '", ids)}']";
        static object?[] Arc(LaneSpec lane) =>
            lane.Tariff is Tariff.PerVehicle { Vehicle: var own }
                ? [lane.Id, lane.From, lane.To, lane.Time, own.Capacity, own.TruckloadCost, null]
                : [];
        object?[] Path(ShipmentSpec k) =>
            k.Paths is [var stops]
                ? [Listed(Links(stops).Select(link => link.First().Id)), Listed(stops)]
                : [null, null];
        object?[] Commodity(ShipmentSpec k) => [k.Id, k.From, k.To, k.Size, k.Release, k.Due, .. Path(k)];
        object?[] Costs(ShipmentSpec k) =>
            [k.Id, .. spec.Lanes.Select(lane => (object)k.UnitCosts.GetValueOrDefault(lane.Id, lane.UnitCost))];
        // The family's other parameters only say how an instance was generated.
        (string Name, object Value)[] parameters =
        [
            ("REGIONAL", "False"),
            ("DP", $"{areAllFixed}"),
            ("GROUP_TIMES", "False"),
            ("n", spec.Terminals.Length),
            ("m", spec.Lanes.Length),
            ("k", spec.Shipments.Length),
            ("h", 0),
            ("Delta", 1),
        ];
        return
        [
            new(
                "nodes",
                ["id", "hub", "region_hub"],
                [.. spec.Terminals.Select(t => new object?[] { t.Id, null, null })]
            ),
            new(
                "arcs",
                ["id", "origin", "destination", "transit_time", "capacity", "fixed_cost", "variable_cost"],
                [.. spec.Lanes.Select(Arc)]
            ),
            new SheetOut(
                "commodities",
                ["id", "origin", "destination", "demand", "release_time", "deadline", "arc_list", "node_list"],
                [.. spec.Shipments.Select(Commodity)]
            ).Trimmed(6),
            new(
                "variable_costs",
                ["commodity", .. spec.Lanes.Select(lane => lane.Id)],
                [.. spec.Shipments.Select(Costs)]
            ),
            new("parameters", ["parameter_name", "value"], [.. parameters.Select(p => new[] { p.Name, p.Value })]),
        ];
    }

    /// <summary>The cost and capacity columns of a Boland arc; null if its tariff has no such form.</summary>
    private static string? Vehicle(LaneSpec lane) =>
        lane.Tariff switch
        {
            Tariff.PerVehicle { Vehicle: var vehicle } => $"{Exact(vehicle.TruckloadCost)},{Exact(vehicle.Capacity)}",
            Tariff.Piecewise { Segments: [{ UpTo: null, Rate: 0 } flat] } => $"{Exact(flat.Fixed)},-1",
            _ => null,
        };

    private static void Refuse(
        InstanceSpec spec,
        string path,
        string format,
        Action<string> warn,
        Predicate<LaneSpec> isForeign,
        (bool Has, string What)[] more
    )
    {
        (bool Has, string What)[] features =
        [
            (Array.Exists(spec.Lanes, isForeign), "tariffs other than per vehicle"),
            (spec.Rules.Length > 0, "rules"),
            (spec.Conditions != OperatingConditions.None, "operating conditions"),
            (
                !spec.PathPolicy.IsAllPaths && spec.Shipments.Any(k => k.Paths.Length == 0),
                "a path policy other than \"all\""
            ),
            .. more,
        ];
        var problems = features
            .Where(feature => feature.Has)
            .Select(feature => $"{path}: {format} cannot hold {feature.What}. Write JSON or tables instead.")
            .ToList();
        if (problems.Count > 0)
            throw new InputException(problems);
        if (
            !spec.Units.Equals(Units.None)
            || spec.Terminals.Any(t => t.Name.Length > 0 || t.Lat is not null || !t.Conditions.IsNone)
            || spec.Lanes.Any(lane => lane.Distance is not null)
            || spec.Shipments.Any(k => k.Conditions.Tags.Length + k.Conditions.Measures.Count > 0)
        )
            warn(
                $"{path}: {format} has no units, calendar, terminal names, coordinates, time zones, turn times, distances, measures or tags, so those are left out."
            );
    }
}
