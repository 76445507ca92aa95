using System.Collections.ObjectModel;
using System.Text.Json.Nodes;

namespace PlsNetDesign.Formats;

/// <summary>Operating conditions in JSON, where they are keys of their terminal, lane or shipment.</summary>
internal static class ConditionsJson
{
    public static TerminalConditions OfTerminal(JsonValue value) =>
        new(
            value["transferTime"].Optional?.Decimal() ?? 0,
            value["transferCost"].Optional?.Double() ?? 0,
            ReadHours(value["hours"]),
            value["turnTime"].Optional?.Decimal() ?? 0,
            value["timeZone"].Optional?.Text()
        );

    /// <summary>The empty cost and the fleet are written in the tariff.</summary>
    public static LaneConditions OfLane(JsonValue value, JsonValue tariff) =>
        new(
            ReadHours(value["departures"]),
            ReadAmounts(value["sameRoom"]),
            tariff["emptyCost"].Optional?.Double(),
            tariff["fleet"].Optional?.Text()
        );

    public static ShipmentConditions OfShipment(JsonValue value) =>
        new(
            value["lateCost"].Optional?.Double(),
            value["maxLate"].Optional?.Decimal(),
            value["outsourceCost"].Optional?.Double(),
            ReadAmounts(value["measures"]),
            value["tags"].Optional?.List(tag => tag.Text()) ?? []
        );

    public static JsonObject With(this JsonObject terminal, TerminalConditions own)
    {
        terminal["transferTime"] = own.TransferTime == 0 ? null : own.TransferTime;
        terminal["transferCost"] = own.TransferCost == 0 ? null : own.TransferCost;
        terminal["hours"] = Write(own.Hours);
        terminal["turnTime"] = own.TurnTime == 0 ? null : own.TurnTime;
        terminal["timeZone"] = own.TimeZone;
        return terminal;
    }

    public static JsonObject With(this JsonObject lane, LaneConditions own)
    {
        lane["departures"] = Write(own.Departures);
        lane["sameRoom"] = Write(own.SameRoom);
        lane["tariff"]!["emptyCost"] = own.EmptyCost;
        lane["tariff"]!["fleet"] = own.Fleet;
        return lane;
    }

    public static JsonObject With(this JsonObject shipment, ShipmentConditions own)
    {
        shipment["measures"] = Write(own.Measures);
        shipment["tags"] = own.Tags.ToJson().IfAny();
        shipment["lateCost"] = own.LateCost;
        shipment["maxLate"] = own.MaxLate;
        shipment["outsourceCost"] = own.OutsourceCost;
        return shipment;
    }

    private static OpeningHours? ReadHours(JsonValue value) =>
        value.IsPresent && value.Expect("windows", "every")
            ? new OpeningHours(value["windows"].List(ReadWindow), value["every"].Optional?.Decimal())
            : null;

    private static (decimal, decimal) ReadWindow(JsonValue value)
    {
        if (value.List(end => end.Decimal()) is [var opens, var closes])
            return (opens, closes);

        if (value.Kind == System.Text.Json.JsonValueKind.Array)
            value.Report("A window is two times, as in [5, 11]. For an instant, give the same time twice.");
        return (0, 0);
    }

    private static ReadOnlyDictionary<string, decimal> ReadAmounts(JsonValue value) =>
        value.Optional?.Members().ToDictionary(amount => amount.Key, amount => amount.Decimal()).AsReadOnly()
        ?? ReadOnlyDictionary<string, decimal>.Empty;

    private static JsonObject? Write(OpeningHours? hours) =>
        hours is null
            ? null
            : new()
            {
                ["windows"] = hours.Windows.ToJson(w => new JsonArray(w.Item1, w.Item2)),
                ["every"] = hours.Every,
            };

    private static JsonObject? Write(IReadOnlyDictionary<string, decimal> amounts) =>
        amounts.Count == 0 ? null : amounts.ToJson(amount => amount.Key, amount => amount.Value);
}
