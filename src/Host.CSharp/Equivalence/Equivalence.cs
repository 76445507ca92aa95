using PlsNetDesign.Modelling;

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

        var isBuiltIn = options.Rules.Count == 0 && first?.IsPublished != false && second?.IsPublished != false;
        var conditions = options.Conditions ?? (isBuiltIn ? OperatingConditions.All : OperatingConditions.None);
        Instance Draw(int seed)
        {
            var drawn = SmallConditions.add(
                conditions,
                seed,
                options.Wide,
                SmallInstances.generate(seed, options.Wide)
            );

            drawn = SmallCarriers.add(conditions, seed, drawn);

            // TEN would need a period for each tick.
            if (
                options.Wide
                && seed % 4 == 0
                && first is not Formulation<TenModel>
                && second is not Formulation<TenModel>
            )
                drawn = SmallTimes.sharpen(seed, drawn);
            return isBuiltIn ? drawn : SmallConditions.label(seed, drawn);
        }

        var given = options.Instances;
        var (firstSeed, count) = given.Count > 0 ? (0, given.Count) : (options.Seed, options.Count);
        var coverage = new Coverage(exact);
        foreach (var seeds in Enumerable.Range(0, count).Select(i => unchecked(firstSeed + i)).Chunk(Batch))
        {
            var trials = seeds.AsParallel().AsOrdered().Select(seed => Try(given.Count > 0 ? given[seed] : Draw(seed)));
            foreach (var (seed, trial) in seeds.Zip(trials.ToList()))
            {
                coverage.Add(trial);
                if (trial?.Difference is not null)
                    return new EquivalenceReport(coverage, Shrink(seed, trial, Try));
            }
        }

        return coverage.Compared > 0 ? new EquivalenceReport(coverage, null) : throw refusal!;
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
}
