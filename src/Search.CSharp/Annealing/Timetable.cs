using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>
/// Keeps every dispatch's earliest and latest departure exact as shipments come and go.
/// A shipment makes each of its dispatches wait for the one before, so a change spreads through the dispatches' graph.
/// In a repeating plan the waits include whole periods, so they can be below 0 and the graph can have cycles.
/// </summary>
internal sealed class Timetable(
    Journal<DraftDispatch> dispatches,
    Journal<DraftLeg> legs,
    LaneTimes[]? calendars,
    Period period
)
{
    /// <summary>Dispatches whose earliest departure has changed, or may.</summary>
    private readonly Stack<int> forward = new();

    /// <summary>Dispatches whose latest departure has changed, or may.</summary>
    private readonly Stack<int> backward = new();

    /// <summary>If set, it collects the dispatches whose earliest departure changes.</summary>
    public List<int>? Moved { get; set; }

    /// <summary>If set, no dispatch leaves before its time here.</summary>
    public Journal<long>? NotBefore { get; set; }

    /// <summary>Notes that a leg was given up, for the next <see cref="Loosen"/>.</summary>
    public void NoteRemoval(in DraftLeg leg)
    {
        ref readonly var dispatch = ref dispatches[leg.Dispatch];
        if (Ready(leg) == dispatch.Earliest)
            forward.Push(leg.Dispatch);
        if (Due(leg) == dispatch.Latest)
            backward.Push(leg.Dispatch);
    }

    /// <summary>Widens the windows that the shipments just removed had narrowed.</summary>
    public void Loosen()
    {
        while (forward.TryPop(out var dispatch))
            RecomputeEarliest(dispatch);
        while (backward.TryPop(out var dispatch))
            RecomputeLatest(dispatch);
    }

    /// <summary>Makes a leg's dispatch wait for its shipment. False if that makes someone late, or closes a cycle of waits that never ends.</summary>
    public bool PropagateEarliest(in DraftLeg leg)
    {
        var feasible = Delay(leg.Dispatch, Ready(leg));
        while (feasible && forward.TryPop(out var dispatch))
        {
            feasible = dispatch != leg.Before;
            for (var s = dispatches[dispatch].FirstLeg; feasible && s >= 0; s = legs[s].NextAboard)
                feasible = Delay(legs[s].After, Next(legs[s], dispatches[dispatch].Earliest));
        }

        forward.Clear();
        return feasible && dispatches[leg.Dispatch].Earliest <= Due(leg);
    }

    /// <summary>Brings latest departures forward for a leg. The earliest ones of its whole path must be up to date.</summary>
    public void PropagateLatest(in DraftLeg leg)
    {
        for (Advance(leg.Dispatch, Due(leg)); backward.TryPop(out var dispatch); )
        {
            for (var s = dispatches[dispatch].FirstLeg; s >= 0; s = legs[s].NextAboard)
                Advance(legs[s].Before, Previous(legs[s], dispatches[dispatch].Latest));
        }
    }

    /// <summary>The earliest that a leg's next dispatch can leave, if its own leaves at a time.</summary>
    public long Next(in DraftLeg leg, long depart) =>
        calendars is null || leg.After == DraftDispatch.Clock ? depart + leg.Lag : Following(legs[leg.Next], depart);

    /// <summary>The earliest that a leg could leave, going by its own shipment.</summary>
    public long Ready(in DraftLeg leg) =>
        calendars is null || leg.Before == DraftDispatch.Clock
            ? dispatches[leg.Before].Earliest + leg.Lead
            : Following(leg, dispatches[leg.Before].Earliest);

    private long Previous(in DraftLeg leg, long depart) =>
        calendars is null || leg.Before == DraftDispatch.Clock ? depart - leg.Lead : Preceding(leg, depart);

    private long Due(in DraftLeg leg) =>
        calendars is null || leg.After == DraftDispatch.Clock
            ? dispatches[leg.After].Latest - leg.Lag
            : Preceding(legs[leg.Next], dispatches[leg.After].Latest);

    /// <summary>A leg's first departure if the leg before leaves at a time. Calendars go by the shipment's own times.</summary>
    private long Following(in DraftLeg leg, long departBefore)
    {
        var shift = period.Span(leg.Lap);
        var ready = calendars![dispatches[leg.Before].Lane].Ready(departBefore + period.Span(leg.LapBefore));
        return calendars[dispatches[leg.Dispatch].Lane].Leave(Math.Max(departBefore + leg.Lead + shift, ready)) - shift;
    }

    /// <summary>The last departure of the leg before, if a leg leaves at a time.</summary>
    private long Preceding(in DraftLeg leg, long depart)
    {
        var shift = period.Span(leg.Lap);
        var shiftBefore = period.Span(leg.LapBefore);
        return calendars![dispatches[leg.Before].Lane].LastReadyBy(depart + shift, leg.Lead + shift - shiftBefore)
            - shiftBefore;
    }

    private bool Delay(int dispatch, long time)
    {
        if (time <= dispatches[dispatch].Earliest)
            return true;
        if (time > dispatches[dispatch].Latest)
            return false;
        dispatches.Edit(dispatch).Earliest = time;
        Moved?.Add(dispatch);
        forward.Push(dispatch);
        return true;
    }

    private void Advance(int dispatch, long time)
    {
        if (time < dispatches[dispatch].Latest)
        {
            Debug.Assert(
                time >= dispatches[dispatch].Earliest,
                "The earliest departures have shown that the path fits."
            );
            dispatches.Edit(dispatch).Latest = time;
            backward.Push(dispatch);
        }
    }

    private void RecomputeEarliest(int dispatch)
    {
        var earliest = NotBefore?[dispatch] ?? DraftDispatch.AnyTime;
        var was = dispatches[dispatch].Earliest;
        for (var s = dispatches[dispatch].FirstLeg; s >= 0; s = legs[s].NextAboard)
            earliest = Math.Max(earliest, Ready(legs[s]));
        if (earliest == was)
            return;
        dispatches.Edit(dispatch).Earliest = earliest;
        Moved?.Add(dispatch);
        for (var s = dispatches[dispatch].FirstLeg; s >= 0; s = legs[s].NextAboard)
        {
            ref readonly var leg = ref legs[s];
            if (Next(leg, was) == dispatches[leg.After].Earliest && leg.After != DraftDispatch.Clock)
                forward.Push(leg.After);
        }
    }

    private void RecomputeLatest(int dispatch)
    {
        var latest = Ticks.Endless;
        var was = dispatches[dispatch].Latest;
        for (var s = dispatches[dispatch].FirstLeg; s >= 0; s = legs[s].NextAboard)
            latest = Math.Min(latest, Due(legs[s]));
        if (latest == was)
            return;
        dispatches.Edit(dispatch).Latest = latest;
        for (var s = dispatches[dispatch].FirstLeg; s >= 0; s = legs[s].NextAboard)
        {
            ref readonly var leg = ref legs[s];
            if (Previous(leg, was) == dispatches[leg.Before].Latest && leg.Before != DraftDispatch.Clock)
                backward.Push(leg.Before);
        }
    }
}
