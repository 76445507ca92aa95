namespace PlsNetDesign.Search;

/// <summary>Undoes the changes from a starting plan that save nothing, since every change is work for the terminals.</summary>
internal static class Steadying
{
    /// <summary>If rules or empties tie the groups together, so many of them are tried one by one.</summary>
    private const int MostTriedSingly = 20;

    /// <summary>A dispatch may have to wait for a later one to move first.</summary>
    private const int TimeSweeps = 4;

    /// <summary>
    /// Shipments that share a dispatch in either plan form a group. Each group takes the start's dispatches, unless it is
    /// cheaper on the others. Both plans are valid, and so is the result.
    /// </summary>
    public static CheckedPlan Paths(CheckedPlan best, CheckedPlan start)
    {
        if (IsAsGood(start, best))
            return start;
        var worthless = Groups(best, start)
            .FindAll(group => CostOf(group, start) <= CostOf(group, best) * (1 + Curves.Tie));
        if (worthless is [])
            return best;
        var all = Mixed(best, start, [.. worthless.SelectMany(group => group)]);
        if (IsAsGood(all, best))
            return all;
        foreach (var group in worthless.Take(best.Network.IsLarge ? 0 : MostTriedSingly))
        {
            var one = Mixed(best, start, [.. group]);
            best = IsAsGood(one, best) ? one : best;
        }
        return best;
    }

    /// <summary>Moves each dispatch to the time at which some of its freight took its lane in the start, where it can leave then.</summary>
    public static CheckedPlan Times(CheckedPlan plan, CheckedPlan start)
    {
        var clock = plan.Network.Clock;
        var wanted = plan.Dispatches.Select(d => Former(d, start)?.Depart ?? d.Depart).ToArray();
        if (wanted.SequenceEqual(plan.Dispatches.Select(d => d.Depart)))
            return plan;
        var slack = new DepartureSlack(plan, now: null);
        long[] times = [.. slack.Stated];
        for (var step = 0; step < TimeSweeps * times.Length && !slack.IsTiedByRules; step++)
        {
            var d = times.Length - 1 - (step % times.Length);
            var (first, last) = slack.Range(d, times);
            var time = clock.Up(wanted[d]);
            time += clock.Period.Span(clock.Period.LapsUntil(time, first));
            if (first <= time && time <= last && slack.Leave(d, time) == time)
                times[d] = time;
        }
        var dispatches = plan.Dispatches.Select(
            (d, i) => times[i] == slack.Stated[i] ? d.Stated : d.Stated.With(wanted[i], d.Stated.Shipments)
        );
        var moved = Checker.check(plan.Problem, new Plan(dispatches, plan.Plan.Outsourced, plan.Plan.Empties));
        return IsAsGood(moved, plan) ? moved : plan;
    }

    private static bool IsAsGood(CheckedPlan plan, CheckedPlan other) =>
        plan.IsValid && plan.Cost <= other.Cost * (1 + Curves.Tie);

    /// <summary>The start's dispatch on the same lane that has most of a dispatch's shipments.</summary>
    private static PricedDispatch? Former(PricedDispatch d, CheckedPlan start) =>
        d
            .Shipments.SelectMany(start.Itinerary)
            .Where(other => other.Lane == d.Lane)
            .GroupBy(other => other)
            .MaxBy(same => same.Count())
            ?.Key;

    private static List<List<Shipment>> Groups(CheckedPlan first, CheckedPlan second)
    {
        var groups = new List<List<Shipment>>();
        var grouped = new HashSet<Shipment>();
        var seen = new HashSet<PricedDispatch>();
        foreach (var seed in first.Network.Shipments.Where(grouped.Add))
        {
            List<Shipment> group = [seed];
            for (var i = 0; i < group.Count; i++)
            {
                foreach (var d in first.Itinerary(group[i]).Concat(second.Itinerary(group[i])).Where(seen.Add))
                    group.AddRange(d.Shipments.Where(grouped.Add));
            }
            groups.Add(group);
        }
        return groups;
    }

    private static double CostOf(List<Shipment> group, CheckedPlan plan) =>
        group.SelectMany(plan.Itinerary).Distinct().Sum(d => d.Cost)
        + group.Sum(k => plan.Itinerary(k) is [] ? k.OutsourceCost : plan.LateCharge(k));

    /// <summary>A plan in which some whole groups travel as in the start.</summary>
    private static CheckedPlan Mixed(CheckedPlan best, CheckedPlan start, HashSet<Shipment> restored)
    {
        var dispatches = start
            .Dispatches.Where(d => d.Shipments.Any(restored.Contains))
            .Concat(best.Dispatches.Where(d => !d.Shipments.Any(restored.Contains)));
        var outsourced = start
            .Outsourced.Where(restored.Contains)
            .Concat(best.Outsourced.Where(k => !restored.Contains(k)));
        return Checker.check(
            best.Problem,
            new Plan(dispatches.Select(d => d.Stated), outsourced.Select(k => k.Id), null)
        );
    }
}
