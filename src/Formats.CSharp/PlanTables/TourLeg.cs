namespace PlsNetDesign.Formats;

/// <summary>A move of a tour with its names resolved, and the vehicle that makes it.</summary>
/// <param name="Tour">The tour's place in the plan.</param>
/// <param name="Vehicle">Counted over all tours. In a repeating plan, each period of a tour is another vehicle's.</param>
/// <param name="Dispatch">Null if it runs empty.</param>
/// <param name="Lane">Where it runs.</param>
/// <param name="Depart">In a repeating plan, within the period.</param>
internal sealed record TourLeg(int Tour, int Vehicle, PricedDispatch? Dispatch, Lane Lane, decimal Depart)
{
    /// <summary>Empty if the plan has no tours, or has a broken one.</summary>
    public static List<TourLeg> Of(CheckedPlan plan)
    {
        var legs = new List<TourLeg>();
        if (plan.Plan.Tours is null || plan.Violations.Any(violation => violation.Kind == ViolationKind.BrokenTour))
            return legs;

        var spec = plan.Network.Instance.Spec;
        var byPlace = plan.Dispatches.ToDictionary(d => d.Place);
        var first = 0;
        foreach (var (number, tour) in plan.Plan.Tours.Index())
        {
            var start = tour.Moves[0].Depart - Repeats.stated(spec, tour.Moves[0].Depart);
            foreach (var move in tour.Moves)
            {
                var dispatch = move.Dispatch is { } place ? byPlace[place] : null;
                var lap = (int)((move.Depart - start) / spec.RepeatEvery ?? 0);
                var lane = dispatch?.Lane ?? plan.Network.Lane(move.Lane);
                legs.Add(
                    new TourLeg(
                        number,
                        first + (lap % tour.Vehicles),
                        dispatch,
                        lane,
                        Repeats.stated(spec, move.Depart)
                    )
                );
            }
            first += tour.Vehicles;
        }
        return legs;
    }
}
