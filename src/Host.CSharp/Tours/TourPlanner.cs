using System.Diagnostics;
using PlsNetDesign.Tours;

namespace PlsNetDesign;

/// <summary>
/// Puts the own fleets' runs of a plan on as few vehicles as it can. Shipments keep their paths and companions, and the
/// cost does not rise.
/// </summary>
public static class TourPlanner
{
    /// <summary>Makes tours for any valid plan. The result has no bound on the cost.</summary>
    /// <exception cref="InputException">The instance has no own fleet, or the plan is not valid.</exception>
    public static SolveResult Schedule(
        Instance instance,
        Plan plan,
        TourOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(plan);
        var given = Solver.Check(instance, new Plan(plan.Dispatches, plan.Outsourced, plan.Empties), options?.Rules);
        RequireFleet(instance);
        if (!given.IsValid)
            throw new InputException([.. given.Violations.Select(violation => $"The plan is not valid: {violation}")]);
        return Schedule(
            new SolveResult
            {
                Status = SolveStatus.Feasible,
                Plan = given,
                IsOnlyScheduled = true,
            },
            options,
            cancellation
        );
    }

    /// <summary>Adds tours to the plan of a solve, under the rules of that solve. Its bound still holds.</summary>
    /// <exception cref="InputException">The instance has no own fleet, or the result has no plan.</exception>
    public static SolveResult Schedule(
        SolveResult result,
        TourOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(result);
        options ??= new TourOptions();
        var plan = result.Plan ?? throw new InputException("The result has no plan to make tours for.");
        RequireFleet(plan.Network.Instance);
        if (options.TimeLimit <= TimeSpan.Zero)
            throw new InputException($"The time limit is {options.TimeLimit.TotalSeconds} s. Give a time above 0.");

        var watch = Stopwatch.StartNew();
        var search = new TourSearch(plan, options with { Now = options.Now ?? result.Start?.Now });
        if (!options.KeepTimes)
            search.MoveDepartures(cancellation);
        return result with
        {
            Plan = search.Best,
            Bound = result.Bound > search.Best.Cost ? search.Best.Cost : result.Bound,
            Fleets = search.Sizes,
            Notes = [.. result.Notes, .. search.Notes],
            Elapsed = result.Elapsed + watch.Elapsed,
        };
    }

    internal static void RequireFleet(Instance instance)
    {
        if (!instance.Spec.Conditions.HasFlag(OperatingConditions.Empties))
            throw new InputException(
                $"{instance.Name} has no own fleet to make tours for. Give each lane that your own trucks run an empty_cost (emptyCost in a JSON tariff), and add lanes for the ways back."
            );
    }
}
