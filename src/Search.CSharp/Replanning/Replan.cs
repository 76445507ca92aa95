using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// A solve from a starting plan. The methods only see what its past and its pins leave to plan. This gives them a first
/// plan for that, and makes whole plans of theirs.
/// </summary>
internal sealed class Replan
{
    /// <summary>Null if nothing is kept, so that the whole problem is left to plan.</summary>
    private readonly Remainder? remainder;
    private (CheckedPlan Part, CheckedPlan Whole)? merged;

    /// <summary>The start as a plan for what is left: as it was stated, and made valid.</summary>
    private CheckedPlan? stated;
    private CheckedPlan? repaired;

    public Replan(Problem whole, Plan start, decimal? now, bool dropDominated, CancellationToken cancellation)
    {
        Whole = whole;
        Start = new Start(whole, start, now);
        Reasons = Stranded.reasons(whole.Network);
        if (!Start.Narrows(start, now) || Reasons is not [])
            return;
        var left = new Remainder(whole, Start, dropDominated, cancellation);
        Reasons = left.Reasons;
        remainder = Reasons is [] ? left : null;
    }

    public Problem Whole { get; }
    public Start Start { get; }

    /// <summary>Why there is no plan, if that shows without solving.</summary>
    public string[] Reasons { get; }

    public Problem Left => remainder?.Problem ?? Whole;

    /// <summary>What a whole plan costs beyond one for what is left.</summary>
    public double Sunk => remainder?.Sunk ?? 0;

    public string[] Restrictions => remainder?.Restrictions ?? [];

    /// <summary>The plans that a bound holds for, unless those are all.</summary>
    public string[] Scope => remainder is null ? [] : [remainder.Scope];

    public void Describe(SolveState state)
    {
        foreach (var note in Start.Notes)
            state.Note(note);
        foreach (var warning in Start.Warnings)
            state.Note(warning, isWarning: true);
    }

    /// <summary>Offers the start, once the shipments that it lacks or gets wrong have been inserted where they are cheapest.</summary>
    public void Begin(SolveState state, CancellationToken cancellation)
    {
        stated = state.Incumbent.Submit(remainder?.Start ?? Start.Plan.Plan);
        var plan = stated.IsValid ? stated : state.Incumbent.Submit(Repair(stated, state.Settings.Seed, cancellation));
        repaired = plan.IsValid ? plan : null;
    }

    /// <summary>Takes the best plan back to the start wherever that costs nothing.</summary>
    public void Finish(Incumbent incumbent)
    {
        if (stated is not null && incumbent.Best() is { } best)
            incumbent.Prefer(Steadying.Times(repaired is null ? best : Steadying.Paths(best, repaired), stated));
    }

    /// <summary>The whole plan for one of what is left. Null stays null.</summary>
    public CheckedPlan? WholePlan(CheckedPlan? plan)
    {
        if (remainder is null || plan is null)
            return plan;
        if (merged?.Part != plan)
            merged = (plan, remainder.Merged(plan));
        var whole = merged.Value.Whole;
        return whole.IsValid
            ? whole
            : throw new InvalidOperationException(
                $"The new plan does not fit the kept dispatches: {whole.Violations[0]}"
            );
    }

    private Plan Repair(CheckedPlan plan, int seed, CancellationToken cancellation)
    {
        var network = Left.Network;
        if (network.Shipments.Count == 0)
            return new Plan([]);
        var tables = new DestinationTables(
            network,
            Left.Rules is [] ? null : new LinearRules(Left, cancellation),
            cancellation
        );
        tables.Reprice(Array.ConvertAll(tables.Curves, curve => curve?.FlattestRate ?? 0));
        var unplanned = network
            .Shipments.Except(plan.Outsourced)
            .Where(k => !network.Allows(k, Array.ConvertAll(plan.Itinerary(k), d => d.Lane)));
        var routing = Routing.Of(tables, plan) with { Unplanned = unplanned.Select(k => k.Index).ToHashSet() };
        return new Replica(tables, new SeededRandom(seed), Blend.None(tables)).Load(routing).ToPlan(tables);
    }
}
