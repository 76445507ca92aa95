using PlsNetDesign.Modelling;

namespace PlsNetDesign;

/// <summary>On how many instances a rule had rows, and on how many the optimum differs without it.</summary>
internal sealed record RuleCoverage(Rule Rule, int HadRows = 0, int ChangedOptimum = 0)
{
    public string? Warning =>
        HadRows == 0 ? $"The rule {Rule.Name} had no row on any instance, so it was not tested."
        : ChangedOptimum == 0 ? $"The rule {Rule.Name} changed no optimum, so it was hardly tested."
        : null;
}

/// <summary>Counts what the instances of an equivalence check exercised, so that a pass over trivial ones shows.</summary>
internal sealed class Coverage(SolveOptions exact)
{
    private static readonly (string Label, Func<Trial?, bool> Holds)[] Traits =
    [
        ("compared", trial => trial is not null),
        ("consolidated", trial => trial?.Plan?.Dispatches.Any(Saves) == true),
        (
            "transferred",
            trial => trial?.Plan is { } plan && plan.Network.Shipments.Any(k => plan.Itinerary(k).Length > 1)
        ),
        ("overflowed a vehicle", trial => trial?.Plan?.Dispatches.Any(Overflows) == true),
        ("had a prunable set", trial => trial?.Plan is { } plan && HasPrunableSet(plan.Network.Listed)),
        ("had operating conditions", trial => trial?.Instance.Spec.Conditions > OperatingConditions.None),
        (
            "paid for one",
            trial =>
                trial?.Plan?.Costs.Any(part => part is { Key: "late" or "outsourced" or "empties", Value: > 0 }) == true
        ),
        ("repeated", trial => trial?.Instance.Spec.RepeatEvery is not null),
        ("shared across periods", trial => trial?.Plan is { } plan && SharesAcrossPeriods(plan)),
        ("limited vehicles", trial => trial?.Instance.Spec.Conditions.HasFlag(OperatingConditions.Packing) == true),
        ("had named fleets", trial => trial?.Instance.Spec.Conditions.HasFlag(OperatingConditions.Fleets) == true),
        ("infeasible", trial => trial is { Plan: null }),
        ("one side a restriction", trial => trial?.IsOneSided == true),
        ("restriction cost more", trial => trial is { IsOneSided: true, IsEqual: false }),
        ("skipped", trial => trial is null),
    ];

    private readonly int[] counts = new int[Traits.Length];

    public int Compared => counts[0];

    public IEnumerable<(string Label, int Count)> Counts => Traits.Select(trait => trait.Label).Zip(counts);

    public RuleCoverage[] Rules { get; private set; } = [.. exact.Rules.Select(rule => new RuleCoverage(rule))];

    public void Add(Trial? trial)
    {
        for (var i = 0; i < counts.Length; i++)
            counts[i] += Traits[i].Holds(trial) ? 1 : 0;
        if (trial is null || Rules.Length == 0)
            return;
        var problem = Problem.Of(trial.Instance, exact.Rules, true, CancellationToken.None);
        double OptimumWithout(Rule? rule) =>
            Solver
                .Solve(
                    trial.Instance,
                    exact with
                    {
                        Formulation = Cons.Pruned,
                        Rules = [.. exact.Rules.Where(other => other != rule)],
                    }
                )
                .Cost ?? double.PositiveInfinity;
        var optimum = new Lazy<double>(() => OptimumWithout(null));
        RuleCoverage Count(RuleCoverage own) =>
            own with
            {
                HadRows = own.HadRows + 1,
                ChangedOptimum = own.ChangedOptimum + (Trial.IsClose(optimum.Value, OptimumWithout(own.Rule)) ? 0 : 1),
            };
        Rules = Array.ConvertAll(Rules, own => problem.HasRows(own.Rule) ? Count(own) : own);
    }

    /// <summary>Sharing a dispatch only counts if it is cheaper than leaving apart.</summary>
    private static bool Saves(PricedDispatch dispatch) =>
        dispatch.Charge < dispatch.Shipments.Sum(k => dispatch.Lane.Price(k.Size)) - 1e-9;

    private static bool SharesAcrossPeriods(CheckedPlan plan) =>
        plan.Network.Shipments.SelectMany(plan.Passages).Select(own => (own.Dispatch, own.Shift)).Distinct().Count()
        > plan.Dispatches.Count;

    private static bool Overflows(PricedDispatch d) => d.Load > Pricing.vehicleOf(d.Lane.Spec.Tariff)?.Value.Capacity;

    private static bool HasPrunableSet(Network network)
    {
        var all = Consolidations.enumerate(network);
        return Consolidations.prune(network, CancellationToken.None, all).Length < all.Length;
    }
}
