using Google.OrTools.Graph;

namespace PlsNetDesign.Tours;

/// <summary>By fleet: numbers that add up to a lower bound on the vehicles for a plan's dispatches, whenever those leave.</summary>
internal static class FleetBounds
{
    public static ILookup<string?, long> Of(CheckedPlan plan, List<FleetRun> loaded, EmptyChains chains) =>
        plan.Network.Instance.Spec.RepeatEvery is { } period
            ? loaded
                .GroupBy(run => run.Lane.Fleet)
                .ToLookup(
                    fleet => (string?)fleet.Key,
                    fleet => (long)Math.Ceiling(Workload([.. fleet], chains) / period)
                )
            : ByWindows(plan, loaded, chains);

    /// <summary>The time that the loaded runs take, and the least that the empties do.</summary>
    private static decimal Workload(List<FleetRun> runs, EmptyChains chains)
    {
        const decimal Precision = 1000;
        var ends = runs.SelectMany(run =>
            new[] { (Terminal: run.Link.To, run.Vehicles), (Terminal: run.Link.From, Vehicles: -run.Vehicles) }
        );
        var surplus = ends.AggregateBy(end => end.Terminal, 0, (total, end) => total + end.Vehicles).ToDictionary();
        using var flow = new MinCostFlow();
        foreach (var (terminal, vehicles) in surplus)
        {
            flow.SetNodeSupply(terminal, vehicles);
            foreach (var chain in chains.From(terminal))
                flow.AddArcWithCapacityAndUnitCost(
                    terminal,
                    chain.To,
                    Math.Max(0, vehicles),
                    (long)(chain.Duration * Precision)
                );
        }
        var empty = flow.Solve() == MinCostFlowBase.Status.OPTIMAL ? flow.OptimalCost() / Precision : 0;
        return empty + runs.Sum(run => run.Vehicles * (run.Free - run.Depart));
    }

    /// <summary>Each dispatch needs its vehicles only at its latest departure, and frees them as if it had left at its earliest.</summary>
    private static ILookup<string?, long> ByWindows(CheckedPlan plan, List<FleetRun> loaded, EmptyChains chains)
    {
        var earliest = new Dictionary<PricedDispatch, decimal>();
        var latest = new Dictionary<PricedDispatch, decimal>();
        foreach (var k in plan.Network.Shipments)
        {
            var before = 0m;
            var total =
                plan.Itinerary(k).Sum(d => d.Lane.Spec.Time + d.Lane.To.Spec.Conditions.TransferTime)
                - k.To.Spec.Conditions.TransferTime;
            foreach (var d in plan.Itinerary(k))
            {
                earliest[d] = Math.Max(earliest.GetValueOrDefault(d, decimal.MinValue), k.Spec.Release + before);
                latest[d] = Math.Min(latest.GetValueOrDefault(d, decimal.MaxValue), k.Spec.Deadline - total + before);
                before += d.Lane.Spec.Time + d.Lane.To.Spec.Conditions.TransferTime;
            }
        }

        (FleetRun, decimal) Relaxed(FleetRun run)
        {
            var d = plan.Dispatches[run.Dispatch];
            return (
                run with
                {
                    Depart = latest.GetValueOrDefault(d, d.Depart),
                },
                TourChecks.freeAfter(run.Lane, earliest.GetValueOrDefault(d, d.Depart))
            );
        }
        return new VehicleFlow(plan.Network.Graph, chains, loaded.ConvertAll(Relaxed)).Least();
    }
}
