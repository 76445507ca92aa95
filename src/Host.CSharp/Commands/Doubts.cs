namespace PlsNetDesign.Commands;

/// <summary>Data that is valid but often a mistake.</summary>
internal static class Doubts
{
    private const int MostNamed = 5;

    /// <summary>A value this many times its median is often in the wrong unit.</summary>
    private const double Outlier = 100;

    public static IEnumerable<string> About(Network network)
    {
        var (lanes, shipments) = (network.Lanes, network.Shipments);
        var largestVehicle = lanes.Max(lane => Pricing.vehicleOf(lane.Spec.Tariff)?.Value.Capacity);
        (string Doubt, IEnumerable<object> Culprits)[] doubts =
        [
            (
                "Terminals that differ only in case or spacing",
                network
                    .Terminals.GroupBy(t => Formats.Table.Normalise(t.Id))
                    .Where(alike => alike.Key.Length > 0 && alike.Count() > 1)
                    .SelectMany(alike => alike)
            ),
            (
                "Terminals without a lane",
                network.Terminals.Where(t => network.LanesOut(t).Count + network.LanesInto(t).Count == 0)
            ),
            (
                "Shipments that repeat another in all but id",
                shipments.GroupBy(k => (k.From, k.To, k.Load, k.Start, k.Deadline)).SelectMany(alike => alike.Skip(1))
            ),
            ("Shipments larger than any vehicle", shipments.Where(k => k.Spec.Size > largestVehicle)),
            ($"Shipments over {Outlier} times the median size", Outliers(shipments, k => k.Size)),
            ($"Shipments with a window over {Outlier} times the median", Outliers(shipments, k => k.Due - k.Release)),
            ($"Lanes over {Outlier} times the median travel time", Outliers(lanes, lane => lane.Time)),
            (
                "Lanes that cost nothing",
                lanes.Where(lane =>
                    network.LegsOn(lane) is [var leg, ..]
                    && lane.Price(leg.Shipment.Size) + leg.Shipment.Handling(lane) == 0
                )
            ),
            ("Lanes where more load can cost less", lanes.Where(lane => !Curves.isMonotone(lane.Spec.Tariff))),
            (
                "Values with over six decimal places, which are rounded to the safe side",
                [
                    .. lanes.Where(lane =>
                        !Ticks.isExact(lane.Spec.Time)
                        || !Ticks.isExact(Pricing.vehicleOf(lane.Spec.Tariff)?.Value.Capacity ?? 0)
                    ),
                    .. shipments.Where(k =>
                        !Ticks.isExact(k.Spec.Size) || !Ticks.isExact(k.Spec.Release) || !Ticks.isExact(k.Spec.Due)
                    ),
                ]
            ),
        ];
        return Networks
            .stranded(network)
            .Concat(
                doubts
                    .Select(doubt => (doubt.Doubt, Culprits: doubt.Culprits.ToList()))
                    .Where(doubt => doubt.Culprits.Count > 0)
                    .Select(doubt =>
                        $"{doubt.Doubt}: {string.Join(", ", doubt.Culprits.Take(MostNamed))}{(doubt.Culprits.Count > MostNamed ? $" and {doubt.Culprits.Count - MostNamed} more" : "")}."
                    )
            );
    }

    private static IEnumerable<T> Outliers<T>(IReadOnlyList<T> items, Func<T, double> value)
    {
        var median = items.Select(value).Order().ElementAtOrDefault(items.Count / 2);
        return items.Where(item => median > 0 && value(item) > Outlier * median);
    }
}
