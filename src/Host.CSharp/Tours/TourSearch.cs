using System.Diagnostics;
using PlsNetDesign.Search;

namespace PlsNetDesign.Tours;

/// <summary>Finds tours for one valid plan: exactly at its own times, and then by moving departures in rounds.</summary>
internal sealed class TourSearch
{
    /// <summary>After each round the empties are chosen anew, which the annealer cannot do.</summary>
    private const int Rounds = 3;
    private const int MovesPerRun = 10_000;

    /// <summary>The share of the time limit that annealing may take. Flows and checks need the rest.</summary>
    private const double AnnealingShare = 0.85;

    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly CheckedPlan plan;
    private readonly TourOptions options;
    private readonly List<FleetRun> loaded;
    private readonly EmptyChains chains;
    private readonly ILookup<string?, long> least;
    private List<FleetRun> empties;

    public TourSearch(CheckedPlan plan, TourOptions options)
    {
        this.plan = plan;
        this.options = options;
        loaded = FleetRun.Of(plan);
        chains = new EmptyChains(plan, loaded);
        var flow = FlowOf(loaded);
        empties = flow.Empties(options.TimeLimit.TotalSeconds / 2);
        least = options.KeepTimes ? flow.Least() : FleetBounds.Of(plan, loaded, chains);
        Best = Checked([.. plan.Dispatches.Select(d => d.Depart)], loaded);
        if (Best.Violations is [{ Kind: ViolationKind.RuleBroken } broken, ..])
            throw new InputException($"No tours were made, since they need other empty runs than the plan's. {broken}");
        if (!Best.IsValid)
            throw new InvalidOperationException($"The tours are not valid: {Best.Violations[0]}");
    }

    public CheckedPlan Best { get; private set; }

    public List<string> Notes { get; } = [];

    public List<FleetSize> Sizes =>
        [
            .. Best
                .Plan.Tours.GroupBy(tour => tour.Fleet)
                .Select(fleet => new FleetSize(
                    fleet.Key,
                    fleet.Sum(tour => tour.Vehicles),
                    (int)Math.Max(1, least[fleet.Key].Sum())
                )),
        ];

    public void MoveDepartures(CancellationToken cancellation)
    {
        var slack = new DepartureSlack(plan, options.Now);
        if (slack.IsTiedByRules)
        {
            Notes.Add("Departures were not moved to save vehicles, since a rule depends on their exact times.");
            return;
        }

        var clock = plan.Network.Clock;
        var random = new SeededRandom(options.Seed);
        var times = slack.Stated;
        for (var round = 0; round < Rounds && Sizes.Exists(size => size.Vehicles > size.LeastVehicles); round++)
        {
            var start = watch.Elapsed;
            var allowed = ((AnnealingShare * options.TimeLimit) - start) / (Rounds - round);
            if (allowed <= TimeSpan.Zero || cancellation.IsCancellationRequested)
                return;
            times = new Retiming(plan, slack, times, loaded, empties, random).Anneal(
                MovesPerRun,
                () => cancellation.IsCancellationRequested ? 1 : (watch.Elapsed - start) / allowed
            );

            var departs = plan
                .Dispatches.Select(
                    (d, i) =>
                        times[i] == slack.Stated[i]
                            ? d.Depart
                            : Repeats.stated(plan.Network.Instance.Spec, clock.Time(times[i]))
                )
                .ToArray();
            var moved = loaded.ConvertAll(run => run with { Depart = departs[run.Dispatch] });
            empties = FlowOf(moved).Empties(allowed.TotalSeconds);
            var found = Checked(departs, moved);
            if (found.IsValid && found.Cost <= plan.Cost * (1 + 1e-10) && Vehicles(found) < Vehicles(Best))
                Best = found;
        }
    }

    private static int Vehicles(CheckedPlan toured) => toured.Plan.Tours.Sum(tour => tour.Vehicles);

    private VehicleFlow FlowOf(List<FleetRun> runs) =>
        new(plan.Network.Graph, chains, runs.ConvertAll(run => (run, run.Free)));

    private CheckedPlan Checked(decimal[] departs, List<FleetRun> runs) =>
        Checker.check(
            plan.Problem,
            new Plan(
                plan.Dispatches.Select((d, i) => d.Stated.With(departs[i], d.Stated.Shipments)),
                plan.Plan.Outsourced,
                empties
                    .GroupBy(run => run.Lane)
                    .OrderBy(own => own.Key.Index)
                    .Select(own => new EmptyRun(own.Key.Id, own.Sum(run => run.Vehicles))),
                new Rotation(plan.Network.Instance.Spec, runs.Concat(empties)).Tours()
            )
        );
}
