namespace PlsNetDesign.Search;

/// <summary>Small sets of consolidations for CONS to choose from, each given as its legs.</summary>
internal sealed class Pools(Network network, SeededRandom random)
{
    /// <summary>The most consolidations that a neighbourhood builds on one lane around one dispatch.</summary>
    private const int MostPerCore = 40;

    /// <summary>Below these draws, a neighbourhood grows by any shipment, and by a shipment's companions.</summary>
    private const double UnrelatedShare = 0.05;
    private const double CompanionShare = 0.5;

    public const int Widths = 3;

    /// <summary>
    /// Each shipment alone on every lane, and a plan's dispatches, whole or with one shipment left out.
    /// From width 1, also all that could leave at each window's opening; from width 2, every pair.
    /// </summary>
    public IEnumerable<Leg[]> Around(CheckedPlan plan, int width)
    {
        var pool = network
            .Legs.Select(leg => new[] { leg })
            .Concat(plan.Dispatches.Select(LegsOf).SelectMany(WholeOrOneShort));
        if (width >= 1)
            pool = pool.Concat(
                network
                    .Legs.Select(leg =>
                        Company(leg)
                            .Where(other => network.Period.Meet(other.Opens, other.Closes, leg.Opens, leg.Opens))
                            .ToArray()
                    )
                    .SelectMany(WholeOrOneShort)
            );
        if (width >= 2)
            pool = pool.Concat(
                network.Legs.SelectMany(leg =>
                    Company(leg).Where(other => other.Index < leg.Index).Select(other => new[] { other, leg })
                )
            );
        return Usable(pool).Take(network.Legs.Count + (Limits.Consolidations / 10));
    }

    /// <summary>A plan's dispatches, with some related shipments free to take any path and to join anyone on it.</summary>
    public IEnumerable<Leg[]> Neighbourhood(CheckedPlan plan, int size)
    {
        var free = Related(plan, Math.Min(size, network.Shipments.Count));
        var freeLegs = free.SelectMany(network.LegsOf).ToLookup(leg => leg.Lane);
        var dispatches = plan.Dispatches.Select(LegsOf).ToList();
        var cores = dispatches
            .Select(legs => legs.Where(leg => !free.Contains(leg.Shipment)).ToArray())
            .Where(core => core.Length > 0);
        return Usable(
            [
                .. dispatches,
                .. freeLegs.SelectMany(legs => legs).Select(leg => new[] { leg }),
                .. freeLegs.SelectMany(legs => Grown([], [.. legs])),
                .. cores.SelectMany(core => Grown(core, [.. freeLegs[core[0].Lane]])),
            ]
        );
    }

    private static IEnumerable<Leg[]> WholeOrOneShort(Leg[] legs) =>
        [legs, .. legs.Select(left => legs.Where(leg => leg != left).ToArray())];

    private bool Meet(Leg a, Leg b) => network.Period.Meet(a.Opens, a.Closes, b.Opens, b.Closes);

    private static IEnumerable<Leg[]> Usable(IEnumerable<Leg[]> pool) =>
        pool.Where(legs =>
                legs.Length > 0 && Loads.billed(legs[0].Lane, legs.Select(leg => leg.Shipment)) <= legs[0].Lane.MaxLoad
            )
            .DistinctBy(legs => string.Join(' ', legs.Select(leg => leg.Index).Order()));

    /// <summary>A core, and the core with more and more of the joiners, the smallest additions first.</summary>
    private IEnumerable<Leg[]> Grown(Leg[] core, Leg[] joiners)
    {
        var queue = new Queue<(Leg[] Legs, int Next)>([(core, 0)]);
        for (var made = 0; made < MostPerCore + joiners.Length && queue.TryDequeue(out var set); made++)
        {
            yield return set.Legs;
            for (var i = set.Next; i < joiners.Length; i++)
            {
                if (set.Legs.All(leg => Meet(leg, joiners[i])))
                    queue.Enqueue(([.. set.Legs, joiners[i]], i + 1));
            }
        }
    }

    private IEnumerable<Leg> Company(Leg leg) => network.LegsOn(leg.Lane).Where(other => Meet(leg, other));

    private Leg[] LegsOf(PricedDispatch dispatch) =>
        [.. dispatch.Shipments.SelectMany(network.LegsOf).Where(leg => leg.Lane == dispatch.Lane)];

    /// <summary>Grows a set by a shipment's companions, or by one that it could meet.</summary>
    private HashSet<Shipment> Related(CheckedPlan plan, int size)
    {
        var chosen = new List<Shipment> { random.Pick(network.Shipments) };
        while (chosen.Count < size)
        {
            var shipment = random.Pick(chosen);
            IEnumerable<Shipment> more = random.Uniform() switch
            {
                _ when plan.Itinerary(shipment) is [] => [random.Pick(network.Shipments)],
                < UnrelatedShare => [random.Pick(network.Shipments)],
                < CompanionShare => random.Pick(plan.Itinerary(shipment)).Shipments,
                _ => [random.Pick(Company(random.Pick(network.LegsOf(shipment))).ToList()).Shipment],
            };
            chosen.AddRange([.. more.Except(chosen).Take(size - chosen.Count)]);
        }

        return [.. chosen];
    }
}
