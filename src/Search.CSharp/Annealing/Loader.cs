namespace PlsNetDesign.Search;

/// <summary>Rebuilds a draft as a routing has it. Shipments that do not fit in time so go in last, where cheapest.</summary>
internal sealed class Loader(PathGraph graph, Draft draft, Inserter inserter)
{
    /// <summary>Without a routing, every shipment goes in where cheapest. Returns the plan that resulted.</summary>
    public Routing Load(Routing? routing)
    {
        var misfits = new List<int>();
        var dispatchOfGroup = new Dictionary<int, int>();
        draft.Remove([.. Enumerable.Range(0, graph.Shipments.Length)]);
        draft.Commit();
        for (var k = 0; k < graph.Shipments.Length; k++)
        {
            if (routing is null || !draft.Settle(Copy(k, routing, dispatchOfGroup)))
                misfits.Add(k);
        }

        foreach (var k in misfits)
        {
            if (!draft.Settle(inserter.Cheapest(k, double.PositiveInfinity)))
                draft.Settle(inserter.Alone(k));
        }

        return draft.Snapshot();
    }

    private bool Copy(int shipment, Routing routing, Dictionary<int, int> dispatchOfGroup)
    {
        if (routing.Steps[shipment] is [] && !graph.Shipments[shipment].CanBeOutsourced)
            return false;

        var groups = routing.Groups[shipment].AsSpan(0, routing.Steps[shipment].Length);
        var path = new Hop[groups.Length];
        for (var i = 0; i < path.Length; i++)
            path[i] = new Hop(
                routing.Steps[shipment][i],
                dispatchOfGroup.GetValueOrDefault(groups[i], Draft.NewDispatch),
                routing.Departs?[shipment][i] ?? 0
            );
        if (!draft.Insert(shipment, path) || !double.IsFinite(draft.Cost))
            return false;
        for (var i = 0; i < groups.Length; i++)
            dispatchOfGroup[groups[i]] = draft.Legs[draft.FirstLeg(shipment) + i].Dispatch;
        return true;
    }
}
