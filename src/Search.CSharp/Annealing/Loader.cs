namespace PlsNetDesign.Search;

/// <summary>Rebuilds a draft as a routing has it. Shipments that do not fit in time so go in last, where cheapest.</summary>
internal sealed class Loader(PathSpace space, Draft draft, Inserter inserter)
{
    /// <summary>The order in which shipments go in.</summary>
    public int[] Order { get; init; } = [.. Enumerable.Range(0, space.Shipments.Length)];

    /// <summary>Without a routing, every shipment goes in where cheapest. Returns the plan that resulted.</summary>
    public Routing Load(Routing? routing)
    {
        var misfits = new List<int>();
        var dispatchOfGroup = new Dictionary<int, int>();
        draft.Remove(Order);
        draft.Commit();
        foreach (var k in Order)
        {
            if (routing is null || routing.Unplanned.Contains(k) || !draft.Settle(Copy(k, routing, dispatchOfGroup)))
                misfits.Add(k);
        }

        foreach (var k in misfits)
        {
            if (!draft.Settle(inserter.Cheapest(k, double.PositiveInfinity)))
                draft.Settle(inserter.Alone(k));
        }

        return draft.Snapshot();
    }

    private bool Clashes(int dispatch, Traveller traveller) =>
        dispatch != Draft.NewDispatch && draft.Rules?.Clashes(dispatch, traveller) == true;

    private bool Copy(int shipment, Routing routing, Dictionary<int, int> dispatchOfGroup)
    {
        var k = space.Shipments[shipment];
        var groups = routing.Groups[shipment];
        var path = new Ride[groups.Length];
        if (path is [] && !k.CanBeOutsourced)
            return false;

        for (var i = 0; i < path.Length; i++)
        {
            var lane = space.Lanes[routing.Lanes[shipment][i]];
            var leg = space.Rules?.LegOf(shipment, lane.Index) ?? -1;
            var dispatch = dispatchOfGroup.GetValueOrDefault(groups[i], Draft.NewDispatch);
            // A starting plan may use a lane that no optimal plan does, or break a rule.
            if (space.Curves[lane.Index] is null || Clashes(dispatch, new Traveller(shipment, leg)))
                return false;
            path[i] = new Ride(
                lane.Index,
                leg,
                dispatch,
                routing.LapAt(new Stop(shipment, i)),
                routing.Departs?[shipment][i] ?? 0,
                space.Travel(lane, isLast: i == path.Length - 1, leg),
                k.Handling(lane)
            );
        }

        if (!draft.Insert(shipment, path) || !double.IsFinite(draft.Cost))
            return false;
        for (int i = 0, leg = draft.FirstLeg(shipment); leg >= 0; i++, leg = draft.Legs[leg].Next)
            dispatchOfGroup[groups[i]] = draft.Legs[leg].Dispatch;
        return true;
    }
}
