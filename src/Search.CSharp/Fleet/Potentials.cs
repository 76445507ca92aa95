namespace PlsNetDesign.Search;

/// <summary>
/// A potential for each of the fleet's terminals, and the steps that move them. If no empty run costs less than the
/// potential that it gives up, the empties of any plan cost at least what its loaded vehicles gain.
/// </summary>
internal sealed class Potentials(FleetLanes fleet, Relaxation relaxation, double[] start) : IDualKind
{
    /// <summary>A potential's step for each vehicle of surplus, as a share of a price's step on a typical empty run.</summary>
    private const double PotentialStep = 0.1;

    private readonly double[] average = [.. start];
    private readonly double[] surplus = new double[start.Length];
    private readonly double unit = fleet.Lanes.Average(lane => lane.EmptyCost);

    /// <summary>By lane: the projection's multiplier, which approaches the number of empties.</summary>
    private readonly double[] empties = new double[fleet.Lanes.Length];

    /// <summary>Only nearly feasible, so they yield no bound.</summary>
    private readonly double[] current = [.. start];

    /// <summary>Each vehicle also pays the potential that it gains, which scales its lane's money.</summary>
    public static void AddTo(Payments payments, FleetLanes fleet, double[] potentials)
    {
        var firstOfLane = payments.Cells.FirstOfLane;
        payments.Allowance -= fleet.DepartedGain(potentials);
        foreach (var own in fleet.Lanes)
            payments
                .Scales.AsSpan(firstOfLane[own.Lane]..firstOfLane[own.Lane + 1])
                .Fill(fleet.Scale(own.Lane, potentials));
    }

    public Duals WithCurrent(Duals duals) => duals with { Potentials = current };

    public Duals WithAverage(Duals duals) => duals with { Potentials = fleet.Feasible(average) };

    /// <summary>Steps along the surplus of vehicles, and projects by Hildreth's method.</summary>
    public void Step(double length, float averaging)
    {
        var step = length * unit * PotentialStep;
        if (step == 0)
            return;

        var firstOfLane = relaxation.Cells.FirstOfLane;
        foreach (var (place, lane) in fleet.Lanes.Index())
        {
            var turnover = relaxation.TurnoverOf(firstOfLane[lane.Lane], firstOfLane[lane.Lane + 1]);
            var loaded = fleet.Truckloads[place] > 0 ? turnover / fleet.Truckloads[place] : 0;
            surplus[lane.To] += (loaded + empties[place]) * (1 - Prices.Momentum);
            surplus[lane.From] -= (loaded + empties[place]) * (1 - Prices.Momentum);
        }

        for (var t = 0; t < surplus.Length; t++)
        {
            surplus[t] += fleet.Fleet.Surplus[t] * (1 - Prices.Momentum);
            current[t] += step * surplus[t];
            surplus[t] *= Prices.Momentum;
        }

        foreach (var (place, lane) in fleet.Lanes.Index())
        {
            var more = Math.Max(-empties[place], (-fleet.Gain(place, current) - lane.EmptyCost) / (2 * step));
            empties[place] += more;
            current[lane.From] -= more * step;
            current[lane.To] += more * step;
        }

        for (var t = 0; t < average.Length; t++)
            average[t] += (current[t] - average[t]) * averaging;
    }
}
