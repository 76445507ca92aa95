using PlsNetDesign.Reports;
using static PlsNetDesign.Formats.JsonText;

namespace PlsNetDesign.Commands;

/// <summary><c>plsnet compare</c>: what changed from one plan to another, and where the money went.</summary>
internal sealed class CompareCommand(CheckedPlan before, CheckedPlan after)
{
    /// <summary>Rows of each table in the text; <c>--json</c> has them all.</summary>
    private const int MostRows = 20;

    private readonly Network network = before.Network;

    public static int Run(Settings settings)
    {
        var instance = settings.ReadInstance(settings.Inputs[0]);
        var problem = Problem.Of(instance, [], false, CancellationToken.None);
        var plans = settings
            .Inputs.Skip(1)
            .Select(path =>
                (Path: path, Plan: Checker.check(problem, PlanFile.Read(path, instance, settings.ReadOptions)))
            )
            .ToList();
        foreach (var (path, plan) in plans.Where(entry => !entry.Plan.IsValid))
            Settings.Warn($"{path} is not a valid plan; plsnet check lists why. {plan.Violations[0]}");
        var comparison = new CompareCommand(plans[0].Plan, plans[1].Plan);
        Console.Write(settings.Json ? comparison.ToJson() : comparison.ToText());
        return plans.TrueForAll(entry => entry.Plan.IsValid) ? Exit.Done : Exit.Violation;
    }

    private static string Signed(double change) => Figures.Format(change, "+#,0.00;-#,0.00;0.00");

    private static string Route(CheckedPlan plan, Shipment k) =>
        string.Join(' ', plan.Itinerary(k).Select(d => d.Lane.Id));

    private static string Capped(List<string[]> rows, int textColumns, string noun) =>
        TextTable.Align([.. rows.Take(MostRows + 1)], textColumns)
        + (rows.Count > MostRows + 1 ? $"\nand {rows.Count - MostRows - 1} more {noun}; --json lists all" : "");

    /// <summary>The lanes whose cost or number of dispatches differs, the largest change first.</summary>
    private List<LaneChange> Lanes()
    {
        var (was, now) = (before.Dispatches.ToLookup(d => d.Lane), after.Dispatches.ToLookup(d => d.Lane));
        return
        [
            .. network
                .Lanes.Select(lane => new LaneChange(
                    lane.Id,
                    was[lane].Count(),
                    now[lane].Count(),
                    was[lane].Sum(d => d.Cost),
                    now[lane].Sum(d => d.Cost)
                ))
                .Where(lane => lane.Dispatches != lane.NewDispatches || Math.Abs(lane.Change) > 1e-9 * lane.Cost)
                .OrderByDescending(lane => Math.Abs(lane.Change)),
        ];
    }

    /// <summary>Each changed shipment, with the weightiest of its changes.</summary>
    private List<(Shipment Shipment, string Change)> Shipments()
    {
        string? Change(Shipment k)
        {
            var pairs = before.Itinerary(k).Zip(after.Itinerary(k)).ToList();
            return Route(before, k) != Route(after, k) ? "path"
                : pairs.Exists(pair => !pair.First.Shipments.ToHashSet().SetEquals(pair.Second.Shipments))
                    ? "companions"
                : pairs.Exists(pair => pair.First.Depart != pair.Second.Depart) ? "time"
                : null;
        }

        return
        [
            .. network
                .Shipments.Select(k => (k, Change(k)))
                .Where(entry => entry.Item2 is not null)
                .Select(entry => (entry.k, entry.Item2!)),
        ];
    }

    private string ToText()
    {
        var (lanes, shipments) = (Lanes(), Shipments());
        int Count(string change) => shipments.Count(entry => entry.Change == change);
        var share = before.Cost > 0 ? $" ({Signed(100 * (after.Cost - before.Cost) / before.Cost)}%)" : "";
        List<string> parts =
        [
            TextTable.Facts(
                (
                    "cost",
                    $"{Summary.Money(before, before.Cost)} to {Summary.Money(after, after.Cost)}: {Signed(after.Cost - before.Cost)}{share}"
                ),
                ("dispatches", $"{before.Dispatches.Count} to {after.Dispatches.Count}"),
                (
                    "shipments",
                    $"{Count("path")} on another path, {Count("companions")} with other companions, {Count("time")} at another time, {network.Shipments.Count - shipments.Count} unchanged"
                )
            ),
        ];
        if (lanes.Count > 0)
            parts.Add(
                Capped(
                    [
                        ["lane", "dispatches", "cost before", "cost after", "change"],
                        .. lanes.Select(lane => lane.Cells()),
                    ],
                    1,
                    "lanes"
                )
            );
        if (shipments.Count > 0)
            parts.Add(
                Capped(
                    [
                        ["shipment", "change", "before", "after"],
                        .. shipments.Select(e =>
                            new[] { e.Shipment.Id, e.Change, Stops(before, e.Shipment), Stops(after, e.Shipment) }
                        ),
                    ],
                    4,
                    "shipments"
                )
            );
        return string.Join("\n\n", parts) + "\n";
    }

    private string Stops(CheckedPlan plan, Shipment k) =>
        plan.Itinerary(k) is [var first, ..]
            ? $"{Route(plan, k)} from {Calendar.show(network.Instance.Spec, first.Depart)}"
            : "not sent";

    private string ToJson() =>
        Document(
            ("before", Number(before.Cost)),
            ("after", Number(after.Cost)),
            ("change", Number(after.Cost - before.Cost)),
            (
                "lanes",
                Lines(
                    Lanes()
                        .Select(lane =>
                            Object(
                                ("lane", Text(lane.Id)),
                                ("before", Number(lane.Cost)),
                                ("after", Number(lane.NewCost)),
                                ("change", Number(lane.Change))
                            )
                        )
                )
            ),
            (
                "shipments",
                Lines(
                    Shipments()
                        .Select(e =>
                            Object(
                                ("shipment", Text(e.Shipment.Id)),
                                ("change", Text(e.Change)),
                                ("before", Text(Stops(before, e.Shipment))),
                                ("after", Text(Stops(after, e.Shipment)))
                            )
                        )
                )
            )
        );

    private sealed record LaneChange(string Id, int Dispatches, int NewDispatches, double Cost, double NewCost)
    {
        public double Change => NewCost - Cost;

        public string[] Cells() =>
            [Id, $"{Dispatches} to {NewDispatches}", Figures.Money(Cost), Figures.Money(NewCost), Signed(Change)];
    }
}
