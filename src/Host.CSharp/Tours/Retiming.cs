using PlsNetDesign.Search;

namespace PlsNetDesign.Tours;

/// <summary>
/// Anneals the departures of dispatches and empty runs on the number of vehicles: those on the road at phase 0, and those
/// that must then stand in the yards.
/// </summary>
internal sealed class Retiming
{
    /// <summary>In vehicles.</summary>
    private const double Hot = 0.06;
    private const double Cold = 0.004;

    /// <summary>How often a run is aimed at meeting another in one of its yards, and not at any time.</summary>
    private const double AimedShare = 0.6;

    private const int MovesPerSlice = 1000;

    private readonly DepartureSlack slack;
    private readonly SeededRandom random;
    private readonly Clock clock;

    /// <summary>The plan's period, or one that no run of a plan that does not repeat passes.</summary>
    private readonly Period period;
    private readonly long grid;
    private readonly int dispatches;

    /// <summary>The plan's dispatches, and then each empty vehicle. A dispatch by a carrier has no vehicle.</summary>
    private readonly (int From, int To, int Vehicles, long Duration)[] runs;
    private readonly long[] times;
    private readonly Yard[] yards;
    private readonly (int Vehicles, double Energy)[] ratings;

    public Retiming(
        CheckedPlan plan,
        DepartureSlack slack,
        long[] departs,
        List<FleetRun> loaded,
        List<FleetRun> empties,
        SeededRandom random
    )
    {
        this.slack = slack;
        this.random = random;
        clock = plan.Network.Clock;
        dispatches = departs.Length;
        var vehicles = empties.SelectMany(run => Enumerable.Repeat(run with { Vehicles = 1 }, run.Vehicles)).ToList();
        times = [.. departs, .. vehicles.Select(run => clock.Up(run.Depart))];
        runs = new (int, int, int, long)[times.Length];
        foreach (
            var (place, run) in loaded
                .Select(run => (run.Dispatch, run))
                .Concat(vehicles.Select((run, i) => (dispatches + i, run)))
        )
            runs[place] = (run.Link.From, run.Link.To, run.Vehicles, clock.Duration(run.Free - run.Depart));

        var end = times.Concat(plan.Network.Shipments.Select(k => k.Deadline)).Max() + runs.Max(run => run.Duration);
        period = clock.Period.Repeats ? clock.Period : new Period(end + 1);
        grid = Ticks.grid([.. times, .. runs.Select(run => run.Duration), clock.Period.Repeats ? period.Length : 0]);
        yards = [.. Enumerable.Range(0, plan.Network.Graph.Fleet.Terminals).Select(_ => new Yard(period.Length))];
        foreach (var (i, run) in runs.Index().Where(run => run.Item.Vehicles > 0))
        {
            yards[run.From].Add(period.PhaseOf(times[i]), run.Vehicles);
            yards[run.To].Add(period.PhaseOf(times[i] + run.Duration), -run.Vehicles);
        }
        ratings = Array.ConvertAll(yards, yard => yard.Rate());
    }

    /// <summary>Cools over some moves for each run, or faster if a share of the time passes first. Returns the dispatches' times.</summary>
    public long[] Anneal(int movesPerRun, Func<double> timeShare)
    {
        var moves = (double)movesPerRun * runs.Length;
        var progress = timeShare();
        for (var done = 0L; progress < 1; done += MovesPerSlice)
        {
            var temperature = Hot * Math.Pow(Cold / Hot, progress);
            for (var i = 0; i < MovesPerSlice; i++)
                Try(random.Below(runs.Length), temperature);
            progress = Math.Max(done / moves, timeShare());
        }
        return times[..dispatches];
    }

    private void Try(int index, double temperature)
    {
        var was = times[index];
        var time = Propose(index);
        var (from, to, vehicles, _) = runs[index];
        if (time == was || vehicles == 0)
        {
            times[index] = time;
            return;
        }

        var change = Move(index, time);
        var atStart = yards[from].Rate();
        var atEnd = yards[to].Rate();
        var rise = change + atStart.Energy - ratings[from].Energy + atEnd.Energy - ratings[to].Energy;
        if (rise > -temperature * Math.Log(1 - random.Uniform()))
        {
            Move(index, was);
            return;
        }
        ratings[from] = atStart;
        ratings[to] = atEnd;
    }

    private long Propose(int index)
    {
        var (from, to, vehicles, duration) = runs[index];
        var (first, last) =
            index < dispatches ? slack.Range(index, times)
            : clock.Period.Repeats ? (0, period.Length - 1)
            : (0, period.Length - 1 - duration);
        if (first >= last)
            return times[index];

        var time =
            times[index] + ((long)((first - times[index] + (random.Uniform() * (last - first + grid))) / grid) * grid);
        if (vehicles > 0 && random.Chance(AimedShare))
        {
            var isAtStart = random.Chance(0.5);
            var yard = yards[isAtStart ? from : to];
            var aim = yard.PhaseAt(random.Below(yard.Count)) - (isAtStart ? 0 : duration);
            time = aim + period.Span(period.LapsUntil(aim, first));
            time = time > last && random.Chance(0.5) ? first : time;
        }
        time = Math.Clamp(time, first, last);
        time = index < dispatches ? slack.Leave(index, time) : time;
        return time <= last ? time : times[index];
    }

    /// <summary>Returns how many more vehicles are on the road at phase 0.</summary>
    private int Move(int index, long time)
    {
        var (from, to, vehicles, duration) = runs[index];
        var was = times[index];
        times[index] = time;
        yards[from].Move(period.PhaseOf(was), period.PhaseOf(time), vehicles);
        yards[to].Move(period.PhaseOf(was + duration), period.PhaseOf(time + duration), -vehicles);
        return vehicles
            * (period.LapOf(period.PhaseOf(time) + duration) - period.LapOf(period.PhaseOf(was) + duration));
    }
}
