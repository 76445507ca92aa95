using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// What the rules let one lane carry over the whole plan, and so in each of its cells. It is read off the form of their
/// rows: in a row without negative coefficients, the terms of one lane alone must keep to the limit.
/// </summary>
/// <param name="Load">In ticks.</param>
/// <param name="Dispatches">At most so many leave.</param>
internal readonly record struct LaneLimit(long Load, long Dispatches)
{
    public static LaneLimit None { get; } = new(Ticks.Endless, Ticks.Endless);

    /// <summary>By lane. A large network has none, since its bound has no knapsacks.</summary>
    public static LaneLimit[] Of(Network network, LinearRules? rules)
    {
        var limits = Array.ConvertAll(network.Graph.Lanes, _ => None);
        var rows =
            rules is null || network.IsLarge
                ? []
                : rules.Followed.SelectMany(rule => rule.Rows).Where(row => row.IsUpperLimit);
        foreach (var row in rows)
        {
            foreach (var (lane, own) in OfRow(network, rules!.Items, row))
                limits[lane] = new LaneLimit(
                    Math.Min(limits[lane].Load, own.Load),
                    Math.Min(limits[lane].Dispatches, own.Dispatches)
                );
        }
        return limits;
    }

    /// <summary>Whether a row only limits the load of a lane that has one cell, whose knapsack then says all that the row does.</summary>
    public static bool IsInKnapsack(Network network, Items items, LinearRow row)
    {
        if (network.IsLarge || !row.IsUpperLimit || row.Terms is not [var first, ..] || first.Item >= items.Legs)
            return false;
        var leg = network.LegsMade[first.Item];
        bool IsAlike(RowTerm term) =>
            term is { Window: 0 }
            && term.Item < items.Legs
            && network.LegsMade[term.Item] is var other
            && (other.Lane, other.Opens, other.Closes) == (leg.Lane, leg.Opens, leg.Opens)
            && Math.Abs((term.Coefficient / other.Load / (first.Coefficient / leg.Load)) - 1) < 1e-9;
        return leg.Lane.Room is null
            && row.Terms.Length == network.LegsOn(leg.Lane).Count
            && Array.TrueForAll(row.Terms, IsAlike);
    }

    private static IEnumerable<(int Lane, LaneLimit Limit)> OfRow(Network network, Items items, LinearRow row)
    {
        long Most(double coefficient) =>
            (long)Math.Min(Ticks.Endless, (row.Limit + Limits.RowTolerance) / coefficient * (1 + 1e-12));
        static long Times(long count, long load) => (long)Int128.Min(Ticks.Endless, (Int128)count * load);
        var always = row
            .Terms.Where(term => term is { Window: 0, Coefficient: > 0 })
            .ToLookup(term => term.Item < items.Legs);
        foreach (var terms in always[true].GroupBy(term => network.LegsMade[term.Item].Lane))
        {
            if (terms.Key.Room is null && terms.Count() == network.LegsOn(terms.Key).Count)
                yield return (
                    terms.Key.Index,
                    None with
                    {
                        Load = Most(terms.Min(term => term.Coefficient / network.LegsMade[term.Item].Load)),
                    }
                );
        }
        foreach (var term in always[false].Where(term => items.IsCount(term.Item)))
        {
            var lane = network.Lanes[items.LaneOf(term.Item)];
            var countsVehicles = term.Item == items.Vehicles(lane.Index);
            // A mixed fleet's carrier takes freight without any vehicle.
            if (countsVehicles && lane.Spec.Tariff.IsMixedFleet)
                continue;
            var each =
                countsVehicles && Pricing.vehicleOf(lane.Spec.Tariff) is { } vehicle
                    ? Ticks.up(vehicle.Value.Capacity)
                    : lane.MaxLoad;
            var count = Most(term.Coefficient);
            yield return (lane.Index, new LaneLimit(lane.Room is null ? Times(count, each) : Ticks.Endless, count));
        }
    }
}
