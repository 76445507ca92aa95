namespace PlsNetDesign.Search;

/// <summary>Rebuilds a draft as a routing has it. Shipments that do not fit in time so go in last, where cheapest.</summary>
internal sealed class Loader(PathTree tree, Draft draft, Inserter inserter)
{
    /// <summary>Without a routing, every shipment goes in where cheapest. Returns the plan that resulted.</summary>
    public Routing Load(Routing? routing)
    {
        var misfits = new List<int>();
        var dispatchOfGroup = new Dictionary<int, int>();
        draft.Remove([.. Enumerable.Range(0, tree.Shipments.Length)]);
        draft.Commit();
        for (var k = 0; k < tree.Shipments.Length; k++)
        {
            if (routing is null || routing.LastStep[k] < 0 || !draft.Settle(Copy(k, routing, dispatchOfGroup)))
                misfits.Add(k);
        }

        foreach (var k in misfits)
        {
            if (!draft.Settle(inserter.Cheapest(k, double.PositiveInfinity)))
                draft.Settle(inserter.Along(k, tree.Steps[tree.First[k]].End - 1, join: false));
        }

        return draft.Snapshot();
    }

    private bool Copy(int shipment, Routing routing, Dictionary<int, int> dispatchOfGroup)
    {
        var groups = routing.Groups[shipment];
        var (steps, dispatches) = (new int[groups.Length], new int[groups.Length]);
        for (int i = groups.Length - 1, s = routing.LastStep[shipment]; i >= 0; i--, s = tree.Steps[s].Parent)
            (steps[i], dispatches[i]) = (s, dispatchOfGroup.GetValueOrDefault(groups[i], Draft.NewDispatch));
        if (!draft.Insert(shipment, steps, dispatches) || !double.IsFinite(draft.Cost))
            return false;
        for (var i = 0; i < groups.Length; i++)
            dispatchOfGroup[groups[i]] = draft.Legs[draft.FirstLeg(shipment) + i].Dispatch;
        return true;
    }
}
