namespace PlsNetDesign.Formats;

/// <summary>Reads the lanes. A row makes one for each of its vehicle types, and one more for a carrier beside an own fleet.</summary>
internal sealed class LaneTable(TableSet tables, TableUnits units, TimeScale times, Names terminals)
{
    private readonly TariffTables tariffs = new(tables[Layout.Rates], tables[Layout.Segments], units);
    private readonly ConditionColumns conditions = new(tables, units, times);

    /// <summary>Each lane with the row that states it.</summary>
    public List<(LaneSpec Lane, TableRow Row)> Read()
    {
        var types = VehicleTypes();
        var names = new Names(types.Keys);
        var rows = tables.RowsOf(Layout.Lanes).SelectMany(row => ForEachVehicle(row, types, names)).ToList();
        var counts = rows.CountBy(StatedId).ToDictionary();
        var lanes = new List<(LaneSpec, TableRow)>();
        var carriers = new List<(LaneSpec, TableRow)>();
        foreach (var row in rows)
        {
            var id = StatedId(row);
            var ownId = counts[id] > 1 && row.Defaults is { } type ? $"{id} {type["vehicle"].Text()}" : id;
            var tariff = tariffs.Of(row);
            var own = conditions.OfLane(row);

            // Empty runs need a lane that is billed per vehicle.
            if (tariff is Tariff.MixedFleet { MaxVehicles: null } mixed && own.EmptyCost is not null)
            {
                var carrier = $"{id} {row["tariff"].Text()}";
                carriers.Add(
                    (Lane(row, carrier, mixed.Outsourced, new(own.Departures, own.SameRoom, null, null)), row)
                );
                row["tariff"]
                    .Warn(
                        $"A row with both an empty cost and a tariff is read as two lanes: the own fleet's, and the carrier's, as in \"{carrier}\". A shipment takes one of them whole, and a rule on the lane binds only the own fleet's.",
                        "two lanes"
                    );
                tariff = Tariff.NewPerVehicle(mixed.Vehicle, null);
            }
            lanes.Add((Lane(row, ownId, tariff, own), row));
        }
        return [.. lanes, .. carriers.DistinctBy(carrier => (carrier.Item1.Id, carrier.Item2.Number))];
    }

    private static List<TableRow> ForEachVehicle(TableRow row, Dictionary<string, TableRow> types, Names names)
    {
        if (row["vehicle"].OptionalNumber is not { } cell)
            return [row];
        var named = names.Find(cell.Text()) is null ? ConditionColumns.Tags(cell) : [cell.Text()];
        var rows = new List<TableRow>();
        foreach (var name in named.Select(text => names.In(cell, text)).Distinct())
        {
            if (types.TryGetValue(name, out var type))
                rows.Add(row.WithDefaults(type));
            else
                cell.Report(
                    $"There is no vehicle {Findings.Quote(name)} in the vehicles table.{Spelling.choose(name, types.Keys)}"
                );
        }
        return rows;
    }

    private Dictionary<string, TableRow> VehicleTypes()
    {
        var types = new Dictionary<string, TableRow>();
        foreach (var row in tables.RowsOf(Layout.Vehicles))
        {
            if (!types.TryAdd(row["vehicle"].Text(), row))
                row["vehicle"].Report("Two vehicle types have this name. Give each a name of its own.");
        }
        return types;
    }

    private string StatedId(TableRow row) =>
        row["id"].Optional?.Text() ?? LaneSpec.DefaultId(terminals.In(row["from"]), terminals.In(row["to"]));

    private LaneSpec Lane(TableRow row, string id, Tariff tariff, LaneConditions own) =>
        new(
            id,
            terminals.In(row["from"]),
            terminals.In(row["to"]),
            times.DurationIn(row, "time")!.Value,
            row["distance"].OptionalNumber?.Double(),
            row["unit_cost"].OptionalNumber is { } cost ? units.Price(cost) : 0,
            tariff,
            own
        );
}
