namespace PlsNetDesign.Search;

/// <summary>
/// What empty vehicles cost in a draft. During a move, potentials estimate the change; only a move that may be kept
/// has the flow of empties brought up to date.
/// </summary>
internal sealed class DraftFleet : DraftCondition
{
    /// <summary>How often a move goes by the bound's potentials.</summary>
    private const double GuidedShare = 0.7;

    private readonly FleetLanes lanes;
    private readonly Journal<DraftDispatch> dispatches;
    private readonly EmptyFlow flow;
    private double[] potentials;

    /// <summary>The cost of the empties, as far as it is known.</summary>
    private double estimate;

    /// <summary>Whether a dispatch has gained or lost a vehicle since the last commit.</summary>
    private bool isChanged;

    public DraftFleet(FleetLanes lanes, Journal<DraftDispatch> dispatches)
    {
        this.lanes = lanes;
        this.dispatches = dispatches;
        flow = new EmptyFlow(lanes.Fleet);
        potentials = flow.Potentials;
        flow.Commit();
        estimate = flow.Cost;
    }

    /// <summary>The flow's own potentials never overestimate, and the bound's look further ahead.</summary>
    public override void Guide(Guidance guidance, SeededRandom? random) =>
        potentials = (random?.Chance(GuidedShare) == true ? guidance.Potentials : null) ?? flow.Potentials;

    /// <summary>The factor on a lane's charges that allows for the empties which a vehicle there causes or saves.</summary>
    public double Scale(int lane) => lanes.Scale(lane, potentials);

    public override double Cost(double blend) => (1 - blend) * estimate;

    public override void Reload(in DraftLeg leg, int sign, long billedBefore)
    {
        ref readonly var dispatch = ref dispatches[leg.Dispatch];
        var place = lanes.PlaceOf(dispatch.Lane);
        if (place < 0)
            return;

        var capacity = lanes.Capacities[place];
        var vehicles = Ticks.stepsUp(capacity, dispatch.Billed) - Ticks.stepsUp(capacity, billedBefore);
        flow.Load(place, vehicles);
        estimate += vehicles * lanes.Gain(place, potentials);
        isChanged |= vehicles != 0;
    }

    public override void Correct(double limit)
    {
        if (!isChanged)
            return;
        if (flow.Cost - estimate < limit)
            flow.Balance();
        estimate = flow.Cost;
    }

    public override void Recount()
    {
        flow.Recount();
        estimate = flow.Cost;
    }

    public override void Commit() => Finish(isKept: true);

    public override void Undo() => Finish(isKept: false);

    private void Finish(bool isKept)
    {
        if (!isChanged)
            return;
        if (isKept)
            flow.Commit();
        else
            flow.Undo();
        estimate = flow.Cost;
        isChanged = false;
    }
}
