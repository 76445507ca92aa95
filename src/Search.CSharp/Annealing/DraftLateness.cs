namespace PlsNetDesign.Search;

/// <summary>What lateness costs in a draft, in which every dispatch leaves at its earliest.</summary>
internal sealed class DraftLateness(PathSpace space, Draft draft) : DraftCondition
{
    private readonly Journal<DraftDispatch> dispatches = draft.Dispatches;
    private readonly Journal<DraftLeg> legs = draft.Legs;

    /// <summary>By dispatch: the charges of those whom it delivers.</summary>
    private readonly Journal<double> charges = draft.DispatchPool.NewJournal<double>();
    private double total;
    private double committed;

    public override bool FollowsTimes => true;

    public override double Cost(double blend) => total;

    public override void Retime(int dispatch)
    {
        var charge = 0.0;
        for (var leg = dispatches[dispatch].FirstLeg; leg >= 0; leg = legs[leg].NextAboard)
        {
            if (legs[leg].Next < 0)
                charge += ChargeOf(legs[leg], dispatches[dispatch].Earliest);
        }

        total += charge - charges[dispatch];
        if (charge != charges[dispatch])
            charges.Edit(dispatch) = charge;
    }

    /// <summary>What a later departure would cost those aboard. Whoever they would hold up in turn is left out.</summary>
    public override double OfJoining(int dispatch, in Traveller traveller, long ready, long billed)
    {
        if (ready <= dispatches[dispatch].Earliest)
            return 0;

        var extra = 0.0;
        for (var aboard = dispatches[dispatch].FirstLeg; aboard >= 0; aboard = legs[aboard].NextAboard)
        {
            var leg = aboard;
            var time = ready;
            for (; legs[leg].Next >= 0 && time > Earliest(leg); leg = legs[leg].Next)
                time = draft.Timetable.Next(legs[leg], time);
            if (time > Earliest(leg))
                extra += ChargeOf(legs[leg], time) - ChargeOf(legs[leg], Earliest(leg));
        }

        return extra;
    }

    public override void Recount()
    {
        total = 0;
        for (var dispatch = 0; dispatch < charges.Length; dispatch++)
            total += charges[dispatch];
        committed = total;
    }

    public override void Commit() => committed = total;

    public override void Undo() => total = committed;

    private long Earliest(int leg) => dispatches[legs[leg].Dispatch].Earliest;

    private double ChargeOf(in DraftLeg last, long depart) =>
        space
            .Shipments[last.Shipment]
            .LateCharge(
                space.Lanes[dispatches[last.Dispatch].Lane].Times.Unloaded(depart + space.Period.Span(last.Lap))
            );
}
