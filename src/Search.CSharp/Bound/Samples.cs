using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>A stretch, and its mean number of heavy dispatches or else of vehicles.</summary>
/// <param name="Stretch">Where they leave.</param>
/// <param name="Mean">Below 1 for heavy dispatches.</param>
/// <param name="InnerEnds">How many of the stretch's ends lie inside its lane's time.</param>
/// <param name="CountsVehicles">Whether a limit on vehicles stands in for asking for a heavy dispatch.</param>
internal readonly record struct BranchingCandidate(Stretch Stretch, double Mean, int InnerEnds, bool CountsVehicles)
{
    public int Whole => (int)Mean;

    public double Fraction => Mean - Whole;
}

/// <summary>What the relaxation did over a round's later steps, which approaches the LP's solution.</summary>
internal sealed class Samples(PathGraph graph, Relaxation relaxation)
{
    /// <summary>A cell that is heavy in fewer of the samples than this counts as never heavy.</summary>
    private const double Seldom = 0.04;

    private readonly Cells cells = relaxation.Cells;
    private readonly Dictionary<Cut, int> departures = [];
    private readonly int[] heavyCounts = new int[relaxation.Cells.Count];
    private readonly double[] turnover = new double[relaxation.Cells.Count];
    private readonly Branch branch = relaxation.Branch;
    private int count;

    /// <summary>Notes the last evaluation, which was at these prices.</summary>
    public void Add(Prices prices)
    {
        count++;
        for (var cell = 0; cell < heavyCounts.Length; cell++)
        {
            heavyCounts[cell] += relaxation.IsHeavy[cell] ? 1 : 0;
            turnover[cell] += relaxation.Turnover[cell];
        }
        for (var k = 0; k < graph.Shipments.Length; k++)
        {
            foreach (var hop in relaxation.PathOf(k))
            {
                ref var arc = ref graph.Arcs[hop.Arc];
                var cell = cells.CellOf(arc.Leg, hop.Slot);

                // At this price the cell gains nothing by selling, so its oracle does not, but the dispatch is there.
                if (prices.IsAtCeiling(hop.Slot) && graph.Shipments[k].Load > relaxation.Floors[arc.Lane].LightLoad)
                    heavyCounts[cell] += relaxation.IsHeavy[cell] ? 0 : 1;
                var phase = graph.Period.PhaseOf(hop.Depart);
                if (phase > cells.Start[cell])
                    CollectionsMarshal.GetValueRefOrAddDefault(departures, new Cut(arc.Lane, phase), out _)++;
            }
        }
    }

    /// <summary>The times inside cells at which shipments left in more than a share of the samples.</summary>
    public List<Cut> Departures(double share)
    {
        var cuts = new List<Cut>();
        foreach (var (cut, uses) in departures)
        {
            if (uses > share * count)
                cuts.Add(cut);
        }

        return cuts;
    }

    /// <summary>
    /// The stretches whose mean is not a whole number. Each reaches as far as it can through cells that hardly ever held
    /// a heavy dispatch, so that a dispatch cannot slip out of it by leaving a little later.
    /// </summary>
    public List<BranchingCandidate> Candidates()
    {
        var candidates = new List<BranchingCandidate>();
        for (var lane = 0; lane < graph.Curves.Length; lane++)
        {
            if (relaxation.Floors[lane] is { HeavyLines.Length: > 0 })
                AddCandidates(lane, candidates);
        }

        return candidates;
    }

    private static bool IsFractional(double mean) => Math.Abs(mean - Math.Round(mean)) > 2 * Seldom;

    private bool IsUsed(int cell) => heavyCounts[cell] >= Seldom * count;

    private void AddCandidates(int lane, List<BranchingCandidate> candidates)
    {
        var first = cells.FirstOfLane[lane];
        var end = cells.FirstOfLane[lane + 1];
        var charge = graph.SuitsVehicleLimits ? relaxation.Floors[lane].VehicleCharge : 0;
        for (var from = first; from < end; from++)
        {
            if (from > first && !IsUsed(from - 1))
                continue;
            var heaviness = 0.0;
            var vehicles = 0.0;
            for (var until = from + 1; until <= end && (heaviness < 1 || charge > 0); until++)
            {
                heaviness += (double)heavyCounts[until - 1] / count;
                vehicles += charge > 0 ? turnover[until - 1] / count / charge : 0;
                if (until < end && !IsUsed(until))
                    continue;

                var stretch = new Stretch(lane, cells.Start[from], until < end ? cells.Start[until] : long.MaxValue);
                var innerEnds = (from > first ? 1 : 0) + (until < end ? 1 : 0);
                var crosses = branch.Crosses(stretch);
                if (heaviness < 1 && IsFractional(heaviness) && (charge > 0 || !crosses))
                    candidates.Add(new BranchingCandidate(stretch, heaviness, innerEnds, CountsVehicles: crosses));
                if (vehicles is > 1 and < int.MaxValue - 1 && IsFractional(vehicles))
                    candidates.Add(new BranchingCandidate(stretch, vehicles, innerEnds, CountsVehicles: true));
            }
        }
    }
}
