namespace PlsNetDesign.Search;

/// <summary>What lateness costs in a draft, in which every dispatch leaves at its earliest.</summary>
internal sealed class DraftLateness(
    PathGraph graph,
    Journal<DraftDispatch> dispatches,
    Journal<DraftLeg> legs,
    Timetable timetable
)
{
    /// <summary>By dispatch: the charges of those whom it delivers.</summary>
    public Journal<double> Charges { get; } = new(dispatches.Length);

    /// <summary>Charges a dispatch afresh, and returns the difference.</summary>
    public double Update(int dispatch)
    {
        var charge = 0.0;
        for (var s = dispatches[dispatch].FirstLeg; s >= 0; s = legs[s].NextAboard)
        {
            if (legs[s].After == DraftDispatch.Clock)
                charge += ChargeOf(legs[s], dispatches[dispatch].Earliest);
        }

        var change = charge - Charges[dispatch];
        if (change != 0)
            Charges.Edit(dispatch) = charge;
        return change;
    }

    /// <summary>What a later departure would cost those aboard. Whoever they would hold up in turn is left out.</summary>
    public double OfDelay(int dispatch, long depart)
    {
        var extra = 0.0;
        for (var s = dispatches[dispatch].FirstLeg; s >= 0; s = legs[s].NextAboard)
        {
            var (leg, time) = (s, depart);
            for (; legs[leg].After != DraftDispatch.Clock && time > Earliest(leg); leg++)
                time = timetable.Next(legs[leg], time);
            if (time > Earliest(leg))
                extra += ChargeOf(legs[leg], time) - ChargeOf(legs[leg], Earliest(leg));
        }

        return extra;
    }

    private long Earliest(int leg) => dispatches[legs[leg].Dispatch].Earliest;

    private double ChargeOf(in DraftLeg last, long depart) =>
        graph.Shipments[last.Shipment].LateCharge(graph.Times.After(graph.Steps[last.Step], depart));
}
