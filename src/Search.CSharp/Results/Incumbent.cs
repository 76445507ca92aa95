using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>The best plan and bound of a running solve. A plan only leaves here through the checker. Thread-safe.</summary>
/// <param name="problem">What plans are checked against.</param>
/// <param name="gap">The gap to prove.</param>
/// <param name="sunk">What the past and the pins add to every cost. The gap is a share of the whole.</param>
/// <param name="clock">Dates the history.</param>
internal sealed class Incumbent(Problem problem, double gap, double sunk, Stopwatch clock)
{
    /// <summary>The gap at which a plan counts as optimal.</summary>
    public const double OptimalGap = 1e-6;

    /// <summary>Moments of the history lie at least this factor apart in time, so that a long solve keeps few.</summary>
    private const double HistorySpacing = 1.08;

    private readonly List<Moment> history = [];
    private readonly Lock gate = new();
    private readonly Lock checking = new();
    private Func<Plan>? waiting;
    private CheckedPlan? best;

    public double Cost { get; private set; } = double.PositiveInfinity;

    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The bound that would prove the best plan: just inside the gap, so that rounding cannot leave it outside.</summary>
    public double Target => ((Cost + sunk) * (1 - (Math.Max(gap, OptimalGap / 2) * (1 - 1e-6)))) - sunk;

    /// <summary>Offers a plan, which is only written out and checked if it is still the best when someone looks.</summary>
    public void Offer(double cost, Func<Plan> plan)
    {
        lock (gate)
        {
            if (cost < Cost)
            {
                Cost = cost;
                waiting = plan;
            }
            Record();
        }
    }

    /// <summary>Checks a plan that may be invalid, and keeps it if it is valid and the best.</summary>
    public CheckedPlan Submit(Plan plan)
    {
        var verdict = Checker.check(problem, plan);
        lock (gate)
        {
            if (verdict.IsValid && verdict.Cost < (best?.Cost ?? double.PositiveInfinity))
                best = verdict;
            if (verdict.IsValid && verdict.Cost < Cost * (1 - 1e-12))
            {
                Cost = verdict.Cost;
                waiting = null;
            }
            Record();
        }

        return verdict;
    }

    /// <summary>Takes a valid plan in place of the best one, which must cost no less.</summary>
    public void Prefer(CheckedPlan plan)
    {
        lock (gate)
        {
            best = plan;
            waiting = null;
        }
    }

    public void Prove(double bound)
    {
        lock (gate)
        {
            Bound = Math.Max(Bound, bound);
            Record();
        }
    }

    public Moment[] History()
    {
        lock (gate)
            return [.. history];
    }

    /// <summary>The best plan, checked.</summary>
    public CheckedPlan? Best()
    {
        lock (checking)
        {
            Func<Plan>? offered;
            lock (gate)
            {
                offered = waiting;
                waiting = null;
            }
            if (offered is not null && Submit(offered()) is { IsValid: false } invalid)
                throw new InvalidOperationException($"The search made an invalid plan: {invalid.Violations[0]}");
            return best;
        }
    }

    private void Record()
    {
        var now = new Moment(
            clock.Elapsed.TotalSeconds,
            double.IsFinite(Cost) ? sunk + Cost : null,
            double.IsFinite(Bound) ? sunk + Math.Clamp(Bound, 0, Math.Max(0, Cost)) : null
        );
        if (history is [.., var last] && last with { Seconds = now.Seconds } == now)
            return;
        if (history is [.., var earlier, var latest] && latest.Seconds < HistorySpacing * earlier.Seconds)
            history[^1] = now;
        else
            history.Add(now);
    }
}
