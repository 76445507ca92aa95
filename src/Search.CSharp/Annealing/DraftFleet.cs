namespace PlsNetDesign.Search;

/// <summary>
/// What empty vehicles cost in a draft. During a move, potentials estimate the change; only a move that may be kept
/// has the flow of empties brought up to date.
/// </summary>
internal sealed class DraftFleet
{
    private readonly FleetLanes lanes;
    private readonly EmptyFlow flow;
    private double[] potentials;

    /// <summary>What the draft's cost holds for empties.</summary>
    private double counted;

    public DraftFleet(FleetLanes lanes)
    {
        (this.lanes, flow) = (lanes, new EmptyFlow(lanes.Fleet));
        potentials = flow.Potentials;
    }

    /// <summary>Takes the potentials for the next move. With null it takes the flow's own, which never overestimate.</summary>
    public void Guide(double[]? guide) => potentials = guide ?? flow.Potentials;

    public double Scale(int lane) => lanes.Scale(lane, potentials);

    /// <summary>Notes a dispatch's new billed load, and returns the estimated change in cost.</summary>
    public double Reload(int lane, long before, long after)
    {
        var place = lanes.PlaceOf(lane);
        if (place < 0)
            return 0;

        var vehicles = Ticks.stepsUp(lanes.Capacities[place], after) - Ticks.stepsUp(lanes.Capacities[place], before);
        flow.Load(place, vehicles);
        counted += vehicles * lanes.Gain(place, potentials);
        return vehicles * lanes.Gain(place, potentials);
    }

    /// <summary>Corrects the estimate, and returns by how much. A correction that reaches the limit may be too small.</summary>
    public double Correct(double limit)
    {
        if (flow.Cost - counted < limit)
            flow.Balance();
        var before = counted;
        return (counted = flow.Cost) - before;
    }

    /// <summary>The estimate must have been corrected.</summary>
    public void Commit() => flow.Commit();

    public void Undo()
    {
        flow.Undo();
        counted = flow.Cost;
    }

    /// <summary>The committed cost, added up afresh.</summary>
    public double Recount()
    {
        flow.Recount();
        return counted = flow.Cost;
    }
}
