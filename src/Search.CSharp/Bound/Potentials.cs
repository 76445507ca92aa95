namespace PlsNetDesign.Search;

/// <summary>
/// A potential for each of the fleet's terminals, and the steps that move them. If no empty run costs less than the
/// potential that it gives up, the empties of any plan cost at least what its loaded vehicles gain.
/// </summary>
internal sealed class Potentials(FleetLanes fleet, double[] start)
{
    private readonly double[] average = [.. start];
    private readonly double[] surplus = new double[start.Length];
    private readonly double unit = fleet.Lanes.Average(lane => lane.EmptyCost);

    /// <summary>By lane: the projection's multiplier, which approaches the number of empties.</summary>
    private readonly double[] empties = new double[fleet.Lanes.Length];

    /// <summary>Only nearly feasible, so they yield no bound.</summary>
    public double[] Current { get; } = [.. start];

    /// <summary>A moving average that no empty run undercuts.</summary>
    public double[] Feasible() => fleet.Feasible(average);

    /// <summary>Steps along the surplus of vehicles, and projects by Hildreth's method.</summary>
    public void Step(Relaxation relaxation, double length, double averaging)
    {
        var step = length * unit * Tuning.PotentialStep;
        if (step == 0)
            return;

        var firstOfLane = relaxation.Cells.FirstOfLane;
        foreach (var (place, lane) in fleet.Lanes.Index())
        {
            var turnover = relaxation.TurnoverOf(firstOfLane[lane.Lane], firstOfLane[lane.Lane + 1]);
            var loaded = fleet.Truckloads[place] > 0 ? turnover / fleet.Truckloads[place] : 0;
            surplus[lane.To] += (loaded + empties[place]) * (1 - Tuning.Momentum);
            surplus[lane.From] -= (loaded + empties[place]) * (1 - Tuning.Momentum);
        }

        for (var t = 0; t < surplus.Length; t++)
            (Current[t], surplus[t]) = (Current[t] + (step * surplus[t]), surplus[t] * Tuning.Momentum);

        foreach (var (place, lane) in fleet.Lanes.Index())
        {
            var more = Math.Max(-empties[place], (-fleet.Gain(place, Current) - lane.EmptyCost) / (2 * step));
            empties[place] += more;
            Current[lane.From] -= more * step;
            Current[lane.To] += more * step;
        }

        for (var t = 0; t < average.Length; t++)
            average[t] += (Current[t] - average[t]) * averaging;
    }
}
