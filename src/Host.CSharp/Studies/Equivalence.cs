using PlsNetDesign.Modelling;
using PlsNetDesign.Studies;

namespace PlsNetDesign;

/// <summary>Tests whether two formulations have the same optimum on random small networks.</summary>
public static class Equivalence
{
    /// <summary>Instances are tried in parallel in batches, so that the first difference is always the same one.</summary>
    private const int Batch = 16;

    /// <summary>Compares two formulations, either of which may be null for the default method.</summary>
    /// <exception cref="InputException">The count is below 1, or no instance could be solved at all.</exception>
    public static EquivalenceReport Check(Formulation? first, Formulation? second, EquivalenceOptions? options = null)
    {
        options ??= new EquivalenceOptions();
        if (options.Count < 1)
            throw new InputException($"The count is {options.Count}. Give 1 or more.");
        var exact = new SolveOptions
        {
            Gap = 0,
            Threads = 1,
            Rules = options.Rules,
            Backend = options.Backend,
        };
        InputException? refusal = null;
        Trial? Try(Instance instance)
        {
            try
            {
                return new Trial(
                    instance,
                    Solver.Solve(instance, exact with { Formulation = first }),
                    Solver.Solve(instance, exact with { Formulation = second })
                );
            }
            catch (InputException error)
            {
                // A rule may name a lane that this instance lacks.
                refusal = error;
                return null;
            }
        }

        var tally = new Tally();
        foreach (var seeds in Enumerable.Range(0, options.Count).Select(i => unchecked(options.Seed + i)).Chunk(Batch))
        {
            var trials = seeds
                .AsParallel()
                .AsOrdered()
                .Select(seed => Try(SmallInstances.generate(seed, options.Wide)));
            foreach (var (seed, trial) in seeds.Zip(trials.ToList()))
            {
                tally.Add(trial);
                if (trial?.Difference is not null)
                    return new EquivalenceReport(tally.Counts, Shrink(seed, trial, Try));
            }
        }

        return tally.Compared > 0 ? new EquivalenceReport(tally.Counts, null) : throw refusal!;
    }

    private static Counterexample Shrink(int seed, Trial trial, Func<Instance, Trial?> run)
    {
        while (
            Shrinker.shrink(trial.Instance).Select(run).FirstOrDefault(simpler => simpler?.Difference is not null)
                is { } smaller
        )
            trial = smaller;
        return new Counterexample(seed, trial.Instance, trial.First, trial.Second, trial.Difference!);
    }

    /// <summary>Counts what the instances exercised, so that a pass over trivial ones shows.</summary>
    private sealed class Tally
    {
        private static readonly (string Label, Func<Trial?, bool> Holds)[] Traits =
        [
            ("compared", trial => trial is not null),
            ("consolidated", trial => trial?.Plan?.Dispatches.Any(Saves) == true),
            (
                "transferred",
                trial => trial?.Plan is { } plan && plan.Network.Shipments.Any(k => plan.Itinerary(k).Length > 1)
            ),
            (
                "overflowed a vehicle",
                trial =>
                    trial?.Plan?.Dispatches.Any(d => d.Load > Pricing.vehicleOf(d.Lane.Spec.Tariff)?.Value.Capacity)
                    == true
            ),
            ("had a prunable set", trial => trial?.Plan is { } plan && HasPrunableSet(plan.Network)),
            ("infeasible", trial => trial is { Plan: null }),
            ("one side a restriction", trial => trial?.IsOneSided == true),
            ("restriction cost more", trial => trial is { IsOneSided: true, IsEqual: false }),
            ("skipped", trial => trial is null),
        ];

        private readonly int[] counts = new int[Traits.Length];

        public int Compared => counts[0];

        public IReadOnlyList<(string Label, int Count)> Counts => [.. Traits.Select(trait => trait.Label).Zip(counts)];

        public void Add(Trial? trial)
        {
            for (var i = 0; i < counts.Length; i++)
                counts[i] += Traits[i].Holds(trial) ? 1 : 0;
        }

        /// <summary>Sharing a dispatch only counts if it is cheaper than leaving apart.</summary>
        private static bool Saves(PricedDispatch dispatch) =>
            dispatch.Charge < dispatch.Shipments.Sum(k => dispatch.Lane.Price(k.Size)) - 1e-9;

        private static bool HasPrunableSet(Network network)
        {
            var all = Consolidations.enumerate(network);
            return Consolidations.prune(network, CancellationToken.None, all).Length < all.Length;
        }
    }
}
