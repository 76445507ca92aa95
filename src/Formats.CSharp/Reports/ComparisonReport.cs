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

    public Comparison Comparison => comparison;

    public IEnumerable<(string Name, double Before, double After)> Parts =>
        before
            .Costs.Concat(after.Costs)
            .Select(part => part.Key)
            .Distinct()
            .Select(name => (name, PartOf(before, name), PartOf(after, name)));

    /// <summary>A figure is null for a plan that lacks what it needs. A share is between 0 and 1.</summary>
    public (string Name, string Key, bool IsShare, double? Before, double? After)[] Measures
    {
        get
        {
            var was = new Traffic(before);
            var now = new Traffic(after);
            return
            [
                ("shipments", "shipments", false, before.Network.Shipments.Count, after.Network.Shipments.Count),
                ("dispatches", "dispatches", false, before.Dispatches.Count, after.Dispatches.Count),
                ("vehicle runs", "vehicleRuns", false, was.VehicleRuns, now.VehicleRuns),
                (
                    "vehicles in tours",
                    "vehiclesInTours",
                    false,
                    before.Plan.Tours?.Sum(tour => tour.Vehicles),
                    after.Plan.Tours?.Sum(tour => tour.Vehicles)
                ),
                ("distance", "distance", false, was.Distance, now.Distance),
                ("vehicle fill", "fill", true, before.Fill, after.Fill),
                ("transfers", "transfers", false, was.Transfers, now.Transfers),
                ("on time", "onTime", true, was.OnTime, now.OnTime),
            ];
        }
    }

    /// <summary>The cost, its parts and the measures: each with its name, its value in both plans, and the change.</summary>
    public List<string[]> SideBySide
    {
        get
        {
            static string[] Money(string name, double was, double now) =>
                [name, Figures.Money(was), Figures.Money(now), Signed(now - was)];
            static string Show(double? value, bool isShare) => isShare ? Figures.Percent(value) : Figures.Count(value);
            static string Change(double? change, bool isShare) =>
                change is null ? ""
                : isShare ? $"{Signed(100 * change.Value)} points"
                : Figures.Format(change, "+#,0;-#,0;0");
            return
            [
                Money("cost", before.Cost, after.Cost),
                .. Parts
                    .Where(part => part.Before + part.After != 0)
                    .Select(part => Money($"  {Summary.PartInWords(part.Name)}", part.Before, part.After)),
                .. Measures
                    .Where(own => (own.Before ?? own.After) is not null)
                    .Select(own =>
                        new[]
                        {
                            own.Name,
                            Show(own.Before, own.IsShare),
                            Show(own.After, own.IsShare),
                            Change(own.After - own.Before, own.IsShare),
                        }
                    ),
            ];
        }
    }

    public static string InWords(ShipmentChange change) =>
        change switch
        {
            ShipmentChange.Added => "new",
            ShipmentChange.Removed => "taken off",
            ShipmentChange.Path => "on another path",
            ShipmentChange.Companions => "with other companions",
            _ => "at another time",
        };

    public (string Label, string? Value)[] Facts
    {
        get
        {
            int Count(ShipmentChange change) => comparison.Shipments.Count(entry => entry.Item2 == change);
            var share = before.Cost > 0 ? $" ({Signed(100 * (after.Cost - before.Cost) / before.Cost)}%)" : "";
            var costs = $"{Summary.Money(before, before.Cost)} to {Summary.Money(after, after.Cost)}";
            var kinds = Enum.GetValues<ShipmentChange>()
                .Where(change => change >= ShipmentChange.Path || Count(change) > 0);
            var shipments =
                string.Concat(kinds.Select(change => $"{Count(change)} {InWords(change)}, "))
                + $"{comparison.Unchanged} unchanged";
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
        + $"\n\n{TextTable.Align([ ["", "before", "after", "change"], .. SideBySide ], 1)}"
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
                ["measures"] = Measures.ToJson(
                    own => own.Key,
                    own => new JsonObject { ["before"] = own.Before, ["after"] = own.After }
                ),
                ["lanes"] = comparison.Lanes.ToJson(Write),
                ["shipments"] = comparison.Shipments.ToJson(entry =>
                    ShipmentColumns.Zip(Cells(entry)).ToJson(cell => cell.First, cell => cell.Second)
                ),
            }
        );

    private static double PartOf(CheckedPlan plan, string name) =>
        plan.Costs.FirstOrDefault(part => part.Key == name).Value;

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

    private static string Stops(CheckedPlan plan, string id) =>
        !plan.Network.Graph.ShipmentById.TryGetValue(id, out var k) ? "no such order"
        : plan.Itinerary(k) is [_, ..] itinerary
            ? string.Join(
                ", ",
                itinerary.Select(d => $"{d.Lane.Id} at {plan.Network.Graph.Show(d.Lane.From, d.Depart)}")
            )
        : plan.Outsourced.Contains(k) ? "outsourced"
        : "not sent";

    public string[] Cells((Shipment K, ShipmentChange Change) entry) =>
        [entry.K.Id, entry.Change.ToString().ToLowerInvariant(), Stops(before, entry.K.Id), Stops(after, entry.K.Id)];
}
