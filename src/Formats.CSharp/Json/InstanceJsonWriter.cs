using System.Text.Json.Nodes;

namespace PlsNetDesign.Formats;

/// <summary>Writes plsnet's own instance format, which holds everything that an instance can.</summary>
internal static class InstanceJsonWriter
{
    public static string Write(InstanceSpec spec) =>
        JsonLayout.Write(
            new JsonObject
            {
                ["format"] = InstanceJsonReader.Format,
                ["name"] = spec.Name,
                ["units"] = spec.Units.Equals(Units.None) ? null : Write(spec.Units),
                ["timeZero"] = spec.TimeZero is { } zero ? Calendar.format(zero) : null,
                ["repeatEvery"] = spec.RepeatEvery,
                ["pathPolicy"] =
                    !spec.StatesPolicy ? null
                    : spec.PathPolicy is PathPolicy.Fastest fastest ? Write(fastest)
                    : "all",
                ["terminals"] = spec.Terminals.ToJson(Write),
                ["lanes"] = spec.Lanes.ToJson(Write),
                ["shipments"] = spec.Shipments.ToJson(Write),
                ["rules"] = spec.Rules.ToJson(RuleJson.Write).IfAny(),
            }
        );

    private static JsonObject Write(Units units) =>
        new()
        {
            ["time"] = units.Time.IfAny(),
            ["size"] = units.Size.IfAny(),
            ["distance"] = units.Distance.IfAny(),
            ["cost"] = units.Cost.IfAny(),
        };

    private static JsonObject Write(PathPolicy.Fastest policy) =>
        new()
        {
            ["maxPaths"] = policy.MaxPaths,
            ["maxTransfers"] = policy.MaxTransfers,
            ["maxDetour"] = Math.Min(policy.MaxDetour, double.MaxValue),
        };

    private static JsonObject Write(TerminalSpec terminal) =>
        new JsonObject
        {
            ["id"] = terminal.Id,
            ["name"] = terminal.Name.IfAny(),
            ["lat"] = terminal.Lat,
            ["lon"] = terminal.Lon,
        }.With(terminal.Conditions);

    private static JsonObject Write(LaneSpec lane) =>
        new JsonObject
        {
            ["id"] = lane.HasOwnId ? lane.Id : null,
            ["from"] = lane.From,
            ["to"] = lane.To,
            ["time"] = lane.Time,
            ["distance"] = lane.Distance,
            ["unitCost"] = lane.UnitCost == 0 ? null : lane.UnitCost,
            ["tariff"] = TariffJson.Write(lane.Tariff),
        }.With(lane.Conditions);

    private static JsonObject Write(ShipmentSpec shipment) =>
        new JsonObject
        {
            ["id"] = shipment.Id,
            ["from"] = shipment.From,
            ["to"] = shipment.To,
            ["size"] = shipment.Size,
            ["release"] = shipment.Release,
            ["due"] = shipment.Due,
            ["paths"] = shipment.Paths.ToJson(path => path.ToJson()).IfAny(),
            ["unitCosts"] = shipment.UnitCosts.Count == 0 ? null : shipment.UnitCosts.ToJson(c => c.Key, c => c.Value),
        }.With(shipment.Conditions);
}
