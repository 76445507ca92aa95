using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>
/// Keeps every dispatch's earliest and latest departure exact as shipments come and go.
/// A shipment makes each of its dispatches wait for the one before, so a change spreads through the dispatches' graph.
/// </summary>
internal sealed class Timetable(Journal<DraftDispatch> dispatches, Journal<DraftLeg> legs, LaneTimes[]? calendars)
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

    /// <summary>Makes a leg's dispatch wait for its shipment. False if that makes someone late, or closes a cycle.</summary>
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
    public long Next(in DraftLeg leg, long depart) => Following(leg.Dispatch, leg.After, depart, leg.Lag);

    private long Previous(in DraftLeg leg, long depart) => Preceding(leg.Before, leg.Dispatch, depart, leg.Lead);

    /// <summary>The earliest that a leg could leave, going by its own shipment.</summary>
    public long Ready(in DraftLeg leg) =>
        Following(leg.Before, leg.Dispatch, dispatches[leg.Before].Earliest, leg.Lead);

    private long Due(in DraftLeg leg) => Preceding(leg.Dispatch, leg.After, dispatches[leg.After].Latest, leg.Lag);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Following(int before, int after, long depart, long wait) =>
        calendars is null || before == DraftDispatch.Clock || after == DraftDispatch.Clock
            ? depart + wait
            : calendars[dispatches[after].Lane]
                .Leave(Math.Max(depart + wait, calendars[dispatches[before].Lane].Ready(depart)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Preceding(int before, int after, long depart, long wait) =>
        calendars is null || before == DraftDispatch.Clock || after == DraftDispatch.Clock
            ? depart - wait
            : calendars[dispatches[before].Lane].LastReadyBy(depart, wait);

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
        var earliest = NotBefore?[dispatch] ?? 0;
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
