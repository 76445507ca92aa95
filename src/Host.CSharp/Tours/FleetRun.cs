namespace PlsNetDesign.Tours;

/// <summary>Some vehicles of an own fleet that leave on a lane together.</summary>
/// <param name="Dispatch">Its place among the checked plan's dispatches, or <see cref="Empty"/>.</param>
/// <param name="Lane">Where they run.</param>
/// <param name="Link">The lane's ends among the fleets' terminals.</param>
/// <param name="Depart">When they leave.</param>
/// <param name="Vehicles">How many they are.</param>
internal readonly record struct FleetRun(int Dispatch, Lane Lane, FleetLane Link, decimal Depart, int Vehicles)
{
    public const int Empty = -1;

    /// <summary>When its vehicles may leave again.</summary>
    public decimal Free => TourChecks.freeAfter(Lane, Depart);

    /// <summary>The loaded runs of a valid plan.</summary>
    public static List<FleetRun> Of(CheckedPlan plan)
    {
        var links = plan.Network.Graph.Fleet.Lanes.ToDictionary(link => link.Lane);
        var own = plan.Dispatches.Index().Where(d => d.Item.Lane.IsOwnFleet).ToList();
        if (own.Sum(d => d.Item.Vehicles) > Limits.TourMoves)
            throw new InputException(
                $"The own fleets make over {Figures.Count(Limits.TourMoves)} loaded runs. Check the vehicles' capacity."
            );
        return own.ConvertAll(d => new FleetRun(
            d.Index,
            d.Item.Lane,
            links[d.Item.Lane.Index],
            d.Item.Depart,
            (int)d.Item.Vehicles
        ));
    }
}
