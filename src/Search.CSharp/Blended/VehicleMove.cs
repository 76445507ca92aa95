namespace PlsNetDesign.Search;

/// <summary>A way to choose the shipments that a move of the blended annealer takes out and puts back.</summary>
internal abstract class VehicleMove(Replica replica)
{
    protected DestinationTables Tables { get; } = replica.Tables;

    protected Draft Draft { get; } = replica.Draft;

    protected Ruin Ruin { get; } = replica.Ruin;

    protected Inserter Inserter { get; } = replica.Inserter;

    protected SeededRandom Random { get; } = replica.Random;

    /// <summary>Marks shipments in the order in which they are to be put back, and may bias their insertion.</summary>
    public abstract void Choose();

    /// <summary>The load of one vehicle on a lane, or the heaviest load allowed if its tariff does not repeat.</summary>
    protected long Capacity(int lane) => Tables.Curves[lane].Top;

    /// <summary>What a dispatch has to shed to need one vehicle less.</summary>
    protected long LastVehicleLoad(int dispatch) =>
        ((Draft.Dispatches[dispatch].Billed - 1) % Capacity(Draft.Dispatches[dispatch].Lane)) + 1;

    /// <summary>The lightest last vehicle of a few dispatches, or -1 if none was hit.</summary>
    protected int LightDispatch(int draws)
    {
        var lightest = -1;
        var least = long.MaxValue;
        for (var i = 0; i < draws; i++)
        {
            var dispatch = Random.Below(Draft.DispatchPool.Count);
            var load = Draft.Dispatches[dispatch].Load > 0 ? LastVehicleLoad(dispatch) : long.MaxValue;
            if (load < least)
            {
                lightest = dispatch;
                least = load;
            }
        }
        return lightest;
    }

    /// <summary>A leg aboard a dispatch, each with the same chance.</summary>
    protected int RandomAboard(int dispatch)
    {
        var count = 0;
        var first = Draft.Dispatches[dispatch].FirstLeg;
        for (var leg = first; leg >= 0; leg = Draft.Legs[leg].NextAboard)
            count++;
        for (var skipped = Random.Below(count); skipped > 0; skipped--)
            first = Draft.Legs[first].NextAboard;
        return first;
    }

    /// <summary>Marks freight from a random place in a dispatch on, until it weighs some load or so many are marked.</summary>
    protected void MarkLoad(int dispatch, long load, int most)
    {
        var first = RandomAboard(dispatch);
        var leg = first;
        do
        {
            Ruin.Mark(Draft.Legs[leg].Shipment);
            load -= Tables.Shipments[Draft.Legs[leg].Shipment].Load;
            leg = Draft.Legs[leg].NextAboard >= 0 ? Draft.Legs[leg].NextAboard : Draft.Dispatches[dispatch].FirstLeg;
        } while (leg != first && load > 0 && Ruin.Count < most);
    }

    /// <summary>A lane from the start of a leg that is among the best few for its shipment, with the departures that suit it.</summary>
    protected bool TryAlternative(int leg, int choices, out Stretch stretch)
    {
        ref readonly var own = ref Draft.Legs[leg];
        var graph = Tables.GraphOf(own.Shipment);
        var node = Tables.NodeOf(own.Shipment, Tables.Lanes[Draft.Dispatches[own.Dispatch].Lane].From);
        var count = Math.Min(choices, graph.FirstOut[node + 1] - graph.FirstOut[node]);
        stretch = default;
        if (count == 0)
            return false;

        ref var arc = ref graph.Arcs[graph.FirstOut[node] + Random.Below(count)];
        stretch = new Stretch(
            arc.Lane,
            Draft.Timetable.Ready(own) + Tables.Period.Span(own.Lap),
            graph.Deadline + arc.Closes + 1
        );
        return stretch.From < stretch.Until;
    }

    protected bool CanLeaveIn(int dispatch, Stretch stretch) =>
        Tables.Period.Meet(
            Draft.Dispatches[dispatch].Earliest,
            Draft.Dispatches[dispatch].Latest,
            stretch.From,
            stretch.Until - 1
        );

    /// <summary>One of the dispatches that could leave in a stretch, or -1.</summary>
    protected int RandomDispatchIn(Stretch stretch)
    {
        var chosen = -1;
        var seen = 0;
        for (var d = Draft.FirstOnLane(stretch.Lane); d >= 0; d = Draft.Dispatches[d].NextOnLane)
        {
            if (CanLeaveIn(d, stretch) && Random.Below(++seen) == 0)
                chosen = d;
        }
        return chosen;
    }
}
