using System.Text.Json.Nodes;
using PlsNetDesign.Formats;

namespace PlsNetDesign.Reports;

/// <summary>What changed from one plan to another, as text or as JSON.</summary>
internal sealed class ComparisonReport(CheckedPlan before, CheckedPlan after)
{
    /// <summary>Rows of each table in the text. JSON has them all.</summary>
    private const int MostRows = 20;

    private static readonly string[] LaneColumns = ["lane", "dispatches", "cost before", "cost after", "change"];
    public static readonly string[] ShipmentColumns = ["shipment", "change", "before", "after"];

    private readonly Comparison comparison = new(before, after);

    public IEnumerable<(string Name, double Before, double After)> Parts =>
        before.Costs.Zip(after.Costs, (was, now) => (was.Key, was.Value, now.Value));

    public (string Label, string? Value)[] Facts
    {
        get
        {
            int Count(ShipmentChange change) => comparison.Shipments.Count(entry => entry.Item2 == change);
            var share = before.Cost > 0 ? $" ({Signed(100 * (after.Cost - before.Cost) / before.Cost)}%)" : "";
            var costs = $"{Summary.Money(before, before.Cost)} to {Summary.Money(after, after.Cost)}";
            var shipments =
                $"{Count(ShipmentChange.Path)} on another path, {Count(ShipmentChange.Companions)} with other companions, "
                + $"{Count(ShipmentChange.Time)} at another time, {before.Network.Shipments.Count - comparison.Shipments.Length} unchanged";
            return
            [
                ("cost", $"{costs}: {Signed(after.Cost - before.Cost)}{share}"),
                (
                    "of which",
                    string.Join(
                            ", ",
                            Parts
                                .Where(part => Math.Abs(part.After - part.Before) >= 0.005)
                                .Select(part => $"{part.Name} {Signed(part.After - part.Before)}")
                        )
                        .IfAny()
                ),
                ("dispatches", $"{before.Dispatches.Count} to {after.Dispatches.Count}"),
                ("shipments", shipments),
            ];
        }
    }

    public string ToText() =>
        TextTable.Facts(Facts)
        + Capped(LaneColumns, Array.ConvertAll(comparison.Lanes, Cells), 1, "lanes")
        + Capped(ShipmentColumns, Array.ConvertAll(comparison.Shipments, Cells), 4, "shipments")
        + "\n";

    public string ToJson() =>
        JsonLayout.Write(
            new JsonObject
            {
                ["before"] = before.Cost,
                ["after"] = after.Cost,
                ["change"] = after.Cost - before.Cost,
                ["costs"] = Parts.ToJson(
                    part => part.Name,
                    part => new JsonObject { ["before"] = part.Before, ["after"] = part.After }
                ),
                ["lanes"] = comparison.Lanes.ToJson(Write),
                ["shipments"] = comparison.Shipments.ToJson(entry =>
                    ShipmentColumns.Zip(Cells(entry)).ToJson(cell => cell.First, cell => cell.Second)
                ),
            }
        );

    private static string Signed(double change) => Figures.Format(change, "+#,0.00;-#,0.00;0.00");

    private static string Capped(string[] header, string[][] rows, int textColumns, string noun) =>
        (rows.Length == 0 ? "" : "\n\n" + TextTable.Align([header, .. rows.Take(MostRows)], textColumns))
        + (rows.Length > MostRows ? $"\nand {rows.Length - MostRows} more {noun}; --json lists all" : "");

    private static JsonObject Write(LaneChange lane) =>
        new()
        {
            ["lane"] = lane.Lane.Id,
            ["before"] = lane.Cost,
            ["after"] = lane.NewCost,
            ["change"] = lane.Change,
        };

    private static string[] Cells(LaneChange lane) =>
        [
            lane.Lane.Id,
            $"{lane.Dispatches} to {lane.NewDispatches}",
            Figures.Money(lane.Cost),
            Figures.Money(lane.NewCost),
            Signed(lane.Change),
        ];

    private static string Stops(CheckedPlan plan, Shipment k) =>
        plan.Itinerary(k) is [var first, ..] itinerary
            ? $"{string.Join(' ', itinerary.Select(d => d.Lane.Id))} from {plan.Network.Graph.Show(first.Lane.From, first.Depart)}"
        : plan.Outsourced.Contains(k) ? "outsourced"
        : "not sent";

    public string[] Cells((Shipment K, ShipmentChange Change) entry) =>
        [entry.K.Id, entry.Change.ToString().ToLowerInvariant(), Stops(before, entry.K), Stops(after, entry.K)];
}
