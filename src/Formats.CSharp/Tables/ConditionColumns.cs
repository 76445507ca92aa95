namespace PlsNetDesign.Formats;

/// <summary>Reads the operating conditions from the rows of terminals, lanes and shipments.</summary>
internal sealed class ConditionColumns(TableSet tables, TableUnits units, TimeScale times)
{
    private readonly Table shipments = tables[Layout.Shipments]!;

    public TerminalConditions OfTerminal(TableRow row) =>
        new(
            times.DurationIn(row, "transfer_time") ?? 0,
            row["transfer_cost"].OptionalNumber is { } cost ? units.Price(cost) : 0,
            times.HoursIn(row),
            times.DurationIn(row, "turn_time") ?? 0,
            times.Zones.Of(row["id"])
        );

    public LaneConditions OfLane(TableRow row) => new(times.HoursIn(row), SameRoom(row), EmptyCost(row), Fleet(row));

    public ShipmentConditions OfShipment(TableRow row) =>
        new(
            row["late_cost"].OptionalNumber is { } late ? units.Charge(late) / times.PricedPer(late) : null,
            times.DurationIn(row, "max_late"),
            row["outsource_cost"].OptionalNumber is { } price ? units.Charge(price) : null,
            tables
                .Measures.Where(measure => row[measure].OptionalNumber is not null)
                .ToDictionary(measure => measure, measure => Amount(row[measure])),
            Tags(row["tags"])
        );

    /// <summary>Commas part tags too, unless the cell has quotes or semicolons.</summary>
    public static string[] Tags(Cell cell) =>
        cell.Optional?.Text() is { } text ? IdList.Split(text, text.AsSpan().ContainsAny(';', '"') ? ';' : ',') : [];

    private static decimal Amount(Cell cell)
    {
        var amount = cell.Decimal();
        if (amount < 0)
            cell.Report("The amount is below 0. Give 0 or more.");
        return Math.Max(0, amount);
    }

    /// <summary>A vehicle type that names no fleet is one by itself.</summary>
    private static string? Fleet(TableRow row)
    {
        if (row["empty_cost"].OptionalNumber is not null)
            return (row["fleet"].OptionalNumber ?? row.Defaults?["vehicle"])?.Text();
        row["fleet"]
            .OptionalNumber?.Warn(
                "The lane has no empty_cost, so it is not the own fleet's, and this name is not used. Add the cost of an empty run, or clear the cell."
            );
        return null;
    }

    /// <summary>A percentage is one of the truckload cost.</summary>
    private double? EmptyCost(TableRow row) =>
        row["empty_cost"].OptionalNumber is not { } cell ? null
        : cell.Text().Contains('%') && row["truckload_cost"].OptionalNumber is not null
            ? cell.Double() * units.VehicleCost(row)
        : units.VehicleCost(row, "empty_cost");

    private Dictionary<string, decimal> SameRoom(TableRow row)
    {
        var room = new Dictionary<string, decimal>();
        var size = row["room_size"].OptionalNumber ?? row["capacity"].OptionalNumber;
        if (row["room_size"].OptionalNumber is { } own)
            room[LaneConditions.Size] = units.Size(own);
        foreach (var measure in tables.Measures)
        {
            if (row[MeasureColumns.CapacityOf(measure)].OptionalNumber is not { } cell)
                continue;

            if (size is { } full)
                room[LaneConditions.Size] = units.Size(full);
            else
                cell.Report(
                    "The lane has no capacity to compare this with. Under room_size, give the size that takes the same room."
                );
            if (size is not null)
                room[measure] = Capacity(cell, measure);
        }

        return room;
    }

    /// <summary>In the unit of the shipments' column.</summary>
    private decimal Capacity(Cell cell, string measure)
    {
        var amount = cell.Decimal();
        var own = cell.Unit.Of;
        var wanted = shipments.UnitOf(measure).Of;
        if (amount <= 0)
            cell.Report("A capacity is above 0. Correct it, or clear the cell for no limit.");
        if (!shipments.Has(measure))
            cell.Warn(
                $"The shipments have no column \"{measure}\", so this limits nothing. Add it, or name it with --column \"shipments.{measure}=HEADING\".",
                measure
            );
        else if ((own is null) != (wanted is null) && (own ?? wanted)!.Dimension != Dimension.Unknown)
            cell.Warn(
                $"The {(own is null ? "capacity" : $"shipments' {measure}")} has no unit, so it is read in {(own ?? wanted)!.Label}. If it is in another, add that to its heading.",
                "no unit"
            );

        var converted = own is null || wanted is null ? amount : own.Convert(amount, wanted);
        if (converted is null)
            cell.ReportColumn(own!.Mismatch(wanted!));
        return converted > 0 ? converted.Value : 1;
    }
}
