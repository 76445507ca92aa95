using static PlsNetDesign.Formats.JsonText;

namespace PlsNetDesign.Formats;

/// <summary>Writes plsnet's own instance format, which holds everything that an instance can.</summary>
internal static class InstanceJsonWriter
{
    public static string Write(InstanceSpec spec) =>
        Document(
            ("format", Text(InstanceJsonReader.Format)),
            ("name", Text(spec.Name)),
            ("units", spec.Units.Equals(Units.None) ? null : Write(spec.Units)),
            ("timeZero", spec.TimeZero is { } zero ? Text(Calendar.format(zero)) : null),
            ("pathPolicy", Write(spec.PathPolicy)),
            ("terminals", Lines(spec.Terminals.Select(Write))),
            ("lanes", Lines(spec.Lanes.Select(Write))),
            ("shipments", Lines(spec.Shipments.Select(Write))),
            ("rules", spec.Rules.Length == 0 ? null : Lines(spec.Rules.Select(RuleJson.Write)))
        );

    private static string Write(Units units) =>
        Object(
            ("time", TextIfAny(units.Time)),
            ("size", TextIfAny(units.Size)),
            ("distance", TextIfAny(units.Distance)),
            ("cost", TextIfAny(units.Cost))
        );

    private static string Write(PathPolicy policy) =>
        policy is PathPolicy.Fastest fastest
            ? Object(
                ("maxPaths", Number((decimal)fastest.MaxPaths)),
                ("maxTransfers", Number((decimal)fastest.MaxTransfers)),
                ("maxDetour", Number(Math.Min(fastest.MaxDetour, double.MaxValue)))
            )
            : Text("all");

    private static string Write(TerminalSpec terminal) =>
        Object(
            ("id", Text(terminal.Id)),
            ("name", TextIfAny(terminal.Name)),
            ("lat", NumberIfAny(terminal.Lat)),
            ("lon", NumberIfAny(terminal.Lon))
        );

    private static string Write(LaneSpec lane) =>
        Object(
            ("id", lane.HasOwnId ? Text(lane.Id) : null),
            ("from", Text(lane.From)),
            ("to", Text(lane.To)),
            ("time", Number(lane.Time)),
            ("distance", NumberIfAny(lane.Distance)),
            ("unitCost", lane.UnitCost == 0 ? null : Number(lane.UnitCost)),
            ("tariff", TariffJson.Write(lane.Tariff))
        );

    private static string Write(ShipmentSpec shipment) =>
        Object(
            ("id", Text(shipment.Id)),
            ("from", Text(shipment.From)),
            ("to", Text(shipment.To)),
            ("size", Number(shipment.Size)),
            ("release", Number(shipment.Release)),
            ("due", Number(shipment.Due)),
            ("paths", shipment.Paths.Length == 0 ? null : List(shipment.Paths.Select(path => List(path.Select(Text))))),
            (
                "unitCosts",
                shipment.UnitCosts.Count == 0
                    ? null
                    : Object(shipment.UnitCosts.Select(cost => (cost.Key, (string?)Number(cost.Value))))
            )
        );
}
