namespace PlsNetDesign.Search;

/// <summary>
/// How far each dispatch of a plan can move, in ticks, while every shipment keeps its connections and none gets later than
/// its due time or than it is. A dispatch stays within the same windows of the rules. One that is pinned or has left
/// keeps its time, and no other moves into the past.
/// </summary>
internal sealed class DepartureSlack
{
    private readonly Lane[] lanes;
    private readonly long[] first;
    private readonly long[] last;

    /// <summary>By dispatch: the ticks from its time to that of one of its shipments, where calendars are known.</summary>
    private readonly long[] shifts;

    /// <summary>By dispatch: the transfers onto it, and those from it.</summary>
    private readonly Transfer[][] feeders;
    private readonly Transfer[][] followers;

    public DepartureSlack(CheckedPlan plan, decimal? now)
    {
        var clock = plan.Network.Clock;
        var places = plan.Dispatches.Index().ToDictionary(d => d.Item, d => d.Index);
        lanes = [.. plan.Dispatches.Select(d => d.Lane)];
        Stated = [.. plan.Dispatches.Select(d => clock.Up(d.Depart))];
        first = Array.ConvertAll(
            Stated,
            _ => now is { } time ? clock.Up(Math.Clamp(time, clock.Zero - 1, clock.Time(Stated.Max()))) : -Ticks.Endless
        );
        last = Array.ConvertAll(Stated, _ => Ticks.Endless);
        shifts = new long[Stated.Length];

        var transfers = new HashSet<Transfer>();
        foreach (var k in plan.Network.Shipments)
        {
            var rides = Array.ConvertAll(
                plan.Passages(k),
                own => (Dispatch: places[own.Dispatch], Shift: clock.Duration(own.Shift))
            );
            if (rides is not [var (start, startShift), ..])
                continue;
            var (end, endShift) = rides[^1];
            var due = Math.Max(Math.Min(k.OnTime, k.Deadline), lanes[end].Times.Unloaded(Stated[end] + endShift));
            first[start] = Math.Max(first[start], k.Start - startShift);
            last[end] = Math.Min(last[end], lanes[end].Times.LastUnloadedBy(due) - endShift);
            transfers.UnionWith(
                rides.Zip(rides[1..], (a, b) => new Transfer(a.Dispatch, a.Shift, b.Dispatch, b.Shift))
            );
            Array.ForEach(rides, ride => shifts[ride.Dispatch] = ride.Shift);
        }
        foreach (var (i, d) in plan.Dispatches.Index())
        {
            if (!d.Pinned && !(d.Depart < now) && d.Shipments.Count > 0)
                continue;
            first[i] = Stated[i];
            last[i] = Stated[i];
        }
        feeders = ByDispatch(transfers.ToLookup(transfer => transfer.To));
        followers = ByDispatch(transfers.ToLookup(transfer => transfer.From));
        IsTiedByRules = !TryKeepToRules(plan);
    }

    /// <summary>By dispatch: when the plan has it leave.</summary>
    public long[] Stated { get; }

    /// <summary>Whether a rule is over times themselves, so that nothing may move.</summary>
    public bool IsTiedByRules { get; }

    /// <summary>The departures that suit the present times of the other dispatches.</summary>
    public (long First, long Last) Range(int dispatch, long[] times)
    {
        var earliest = first[dispatch];
        var latest = last[dispatch];
        foreach (var own in feeders[dispatch])
            earliest = Math.Max(earliest, lanes[own.From].Times.Ready(times[own.From] + own.FromShift) - own.ToShift);
        foreach (var own in followers[dispatch])
            latest = Math.Min(latest, lanes[dispatch].Times.LastReadyBy(times[own.To] + own.ToShift) - own.FromShift);
        return (earliest, latest);
    }

    /// <summary>The first departure at or after a time that hours allow.</summary>
    public long Leave(int dispatch, long time) =>
        lanes[dispatch].Times.Leave(time + shifts[dispatch]) - shifts[dispatch];

    private Transfer[][] ByDispatch(ILookup<int, Transfer> transfers) =>
        [.. Enumerable.Range(0, lanes.Length).Select(dispatch => transfers[dispatch].ToArray())];

    private bool TryKeepToRules(CheckedPlan plan)
    {
        // A built-in limit only has rows for the legs that the plan takes, which are far fewer.
        var taken = Networks.along(
            plan.Network.Graph,
            [.. plan.Network.Shipments.Select(k => Array.ConvertAll(plan.Itinerary(k), d => d.Lane))]
        );
        var period = plan.Network.Period;
        var onLane = Enumerable.Range(0, lanes.Length).ToLookup(dispatch => lanes[dispatch]);
        foreach (var rule in plan.Problem.Rules.Where(rule => rule.Form.IsAny || rule.Form.IsLimit))
        {
            var probe = new Probe(rule.Form.IsAny ? plan.Network : taken);
            if (Probe.SensitivityOf(rule.Family.Rows(probe)).HasFlag(Sensitivity.Timing))
                return false;
            foreach (var (lane, end) in probe.Ends)
            {
                foreach (var d in onLane[lane])
                {
                    var next = end + period.Span(period.LapsUntil(end, Stated[d] + 1));
                    last[d] = next > Stated[d] ? Math.Min(last[d], next - 1) : last[d];
                    first[d] = Math.Max(first[d], next > Stated[d] ? next - period.Length : next);
                }
            }
        }
        return true;
    }

    /// <summary>Some shipment's change of dispatch, with the ticks from each dispatch's time to its own.</summary>
    private readonly record struct Transfer(int From, long FromShift, int To, long ToShift);
}
