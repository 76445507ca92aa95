using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>A stretch, how often it held a heavy dispatch, and how many of its ends lie inside its lane's time.</summary>
internal readonly record struct BranchingCandidate(Stretch Stretch, double Heaviness, int InnerEnds);

/// <summary>What the relaxation did over a round's later steps, which approaches the LP's solution.</summary>
internal sealed class Samples(PathGraph graph, Relaxation relaxation)
{
    private readonly Cells cells = relaxation.Cells;
    private readonly Dictionary<Cut, int> departures = [];
    private readonly int[] heavyCounts = new int[relaxation.Cells.Count];
    private int count;

    /// <summary>Notes the last evaluation, which was at these prices.</summary>
    public void Add(Prices prices)
    {
        count++;
        for (var cell = 0; cell < heavyCounts.Length; cell++)
            heavyCounts[cell] += relaxation.IsHeavy[cell] ? 1 : 0;
        for (var k = 0; k < graph.Shipments.Length; k++)
        {
            foreach (var hop in relaxation.PathOf(k))
            {
                ref var step = ref graph.Steps[hop.Step];
                var cell = cells.CellOf(step.Leg, hop.Slot);

                // At this price the cell gains nothing by selling, so its oracle does not, but the dispatch is there.
                if (prices.IsAtCeiling(hop.Slot) && graph.Shipments[k].Load > relaxation.Floors[step.Lane].LightLoad)
                    heavyCounts[cell] += relaxation.IsHeavy[cell] ? 0 : 1;
                if (hop.Depart > cells.Start[cell])
                    CollectionsMarshal.GetValueRefOrAddDefault(departures, new Cut(step.Lane, hop.Depart), out _)++;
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
    /// The stretches that held a heavy dispatch in some of the samples, but not in all. Each reaches as far as it can
    /// through cells that hardly ever did, so that a dispatch cannot slip out of it by leaving a little later.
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

    private bool IsUsed(int cell) => heavyCounts[cell] >= Tuning.Seldom * count;

    private void AddCandidates(int lane, List<BranchingCandidate> candidates)
    {
        var (first, end) = (cells.FirstOfLane[lane], cells.FirstOfLane[lane + 1]);
        for (var from = first; from < end; from++)
        {
            if (from > first && !IsUsed(from - 1))
                continue;
            var heaviness = 0.0;
            for (var until = from + 1; until <= end && heaviness < 1; until++)
            {
                heaviness += (double)heavyCounts[until - 1] / count;
                if ((until < end && !IsUsed(until)) || Math.Min(heaviness, 1 - heaviness) <= 2 * Tuning.Seldom)
                    continue;
                var stretch = new Stretch(lane, cells.Start[from], until < end ? cells.Start[until] : long.MaxValue);
                candidates.Add(
                    new BranchingCandidate(stretch, heaviness, (from > first ? 1 : 0) + (until < end ? 1 : 0))
                );
            }
        }
    }
}
