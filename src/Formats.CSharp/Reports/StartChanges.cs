using System.Text.Json.Nodes;
using PlsNetDesign.Formats;

namespace PlsNetDesign.Reports;

/// <summary>What a solve changed from its starting plan.</summary>
internal sealed class StartChanges
{
    private const int MostNamed = 8;

    private readonly CheckedPlan start;
    private readonly CheckedPlan plan;
    private readonly ILookup<ShipmentChange, string> shipments;

    private StartChanges(Start start, CheckedPlan plan)
    {
        this.start = start.Plan;
        this.plan = plan;
        var added = start.Added.ToHashSet();
        var moved = new Comparison(start.Plan, plan).Shipments.Where(entry => !added.Contains(entry.Item1.Id));
        shipments = start
            .Added.Select(id => (Id: id, Change: ShipmentChange.Added))
            .Concat(start.Removed.Select(id => (Id: id, Change: ShipmentChange.Removed)))
            .Concat(moved.Select(entry => (entry.Item1.Id, Change: entry.Item2)))
            .ToLookup(entry => entry.Change, entry => entry.Id);
    }

    /// <summary>Null unless the result has a plan, and had a start.</summary>
    public static StartChanges? Of(SolveResult result) =>
        result is { Plan: { } plan, Start: { } start }
        && start.Added.Length - start.Removed.Length < plan.Network.Shipments.Count
            ? new StartChanges(start, plan)
            : null;

    public IEnumerable<(string Label, string? Value)> Facts()
    {
        var unchanged =
            plan.Network.Shipments.Count
            - shipments.Where(own => own.Key != ShipmentChange.Removed).Sum(own => own.Count());
        yield return (
            "the start",
            $"{Summary.Money(start, start.Cost)} in {Figures.Count(start.Dispatches.Count)} {(start.Dispatches.Count == 1 ? "dispatch" : "dispatches")}{(shipments.Contains(ShipmentChange.Added) ? ", without the new orders" : "")}"
        );
        foreach (var own in shipments.OrderBy(own => own.Key))
            yield return (
                ComparisonReport.InWords(own.Key),
                $"{Figures.Count(own.Count())}: {Figures.Few(own, MostNamed)}"
            );
        yield return ("unchanged", Figures.Count(unchanged));
    }

    public JsonObject ToJson() =>
        Enum.GetValues<ShipmentChange>()
            .ToJson(change => change.ToString().ToLowerInvariant(), change => shipments[change].ToJson());
}
