namespace PlsNetDesign.Formats;

/// <summary>Reads how many vehicles a table says that a dispatch had, so that a plan is priced as it was run.</summary>
internal sealed class VehiclesRun(InstanceSpec spec)
{
    private readonly Dictionary<string, ShipmentSpec> shipments = spec.Shipments.ToDictionary(k => k.Id);

    /// <summary>Null for as many as the load needs. A trip without freight has one, unless its rows say otherwise.</summary>
    public int? Of(LaneSpec lane, string[] aboard, TableRow[] rows)
    {
        var isDerived = IsDerived(rows[0], lane);
        var cells = rows.Select(row =>
                row["vehicles_run"].OptionalNumber ?? (isDerived ? null : row["vehicles"].OptionalNumber)
            )
            .OfType<Cell>()
            .ToList();
        var stated = cells is [var first, ..] ? first.Integer() : (int?)null;
        foreach (var cell in cells.Where(cell => cell.Integer() != stated || stated < 0))
            cell.Report("Give the dispatch's vehicles as 0 or more, and the same in each of its rows.");
        if (isDerived && stated is null)
            return null;
        if (Pricing.paysByVehicle(lane.Tariff))
            return stated ?? (aboard is [] ? 1 : null);
        var load = Room.BilledExactly(lane, aboard.Where(shipments.ContainsKey).Select(id => shipments[id]));
        if (aboard is [])
            rows[0]
                ["depart"]
                .Warn(
                    $"This trip has no freight, and {lane.Id} is not billed per vehicle. It is left out, at no cost."
                );
        else if (stated is not null && stated != Pricing.vehicles(lane.Tariff, load))
            cells[0]
                .Warn(
                    $"{lane.Id} is not billed per vehicle, so the dispatch is priced by its load and not by this number."
                );
        return null;
    }

    /// <summary>
    /// In a row that plsnet wrote, the vehicles follow from the load, and go stale when the freight or the instance changes.
    /// They only count there once they have been edited, which shows in that they match neither the load nor their charge.
    /// </summary>
    private static bool IsDerived(TableRow row, LaneSpec lane)
    {
        decimal? Shown(string heading) => row[Array.IndexOf(row.Table.Header, heading)].OptionalNumber?.Decimal();
        if (!row.Table.Header.Contains("by") || (Shown("billed_load") ?? Shown("load")) is not { } load)
            return false;
        return row["vehicles"].OptionalNumber?.Integer() is not { } vehicles
            || Pricing.vehicleOf(lane.Tariff) is not { } vehicle
            || vehicles == Pricing.vehicles(lane.Tariff, load)
            || Math.Abs((vehicles * vehicle.Value.TruckloadCost) - (double)(Shown("vehicle_charge") ?? 0)) < 0.01;
    }
}
