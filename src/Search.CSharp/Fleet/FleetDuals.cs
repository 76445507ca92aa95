namespace PlsNetDesign.Search;

/// <summary>
/// The rows that balance the own fleet at each terminal in the linear relaxation, with their potentials and the empty
/// runs. A vehicle on a lane pays the potential that it gains.
/// </summary>
internal sealed class FleetDuals(FleetLanes fleet)
{
    /// <summary>The weight of the rows' quadratic penalty, as a share of a typical empty run.</summary>
    private const double PenaltyShare = 0.002;
    private const int Sweeps = 10;

    private readonly double[] potentials = new double[fleet.Fleet.Terminals];
    private readonly double[] average = new double[fleet.Fleet.Terminals];

    /// <summary>By terminal: the vehicles that arrive, less those that leave.</summary>
    private readonly double[] surplus = Array.ConvertAll(fleet.Fleet.Surplus, vehicles => (double)vehicles);
    private readonly double[] empties = new double[fleet.Lanes.Length];

    private readonly double penalty = PenaltyShare * fleet.Lanes.Average(lane => lane.EmptyCost);

    /// <summary>What one more vehicle on a lane pays with the penalty, and how fast that rises.</summary>
    public (double Gain, double Slope) PriceOf(int lane) =>
        fleet.PlaceOf(lane) is >= 0 and var place ? (Gain(place), 2 * penalty) : (0, 0);

    /// <summary>Notes more loaded vehicles on a lane, or fewer.</summary>
    public void Add(int lane, double vehicles)
    {
        if (fleet.PlaceOf(lane) is >= 0 and var place)
            Run(place, vehicles);
    }

    /// <summary>Chooses the empty runs anew, one lane at a time.</summary>
    public void Rebalance()
    {
        for (var sweep = 0; sweep < Sweeps && penalty > 0; sweep++)
        {
            for (var place = 0; place < empties.Length; place++)
            {
                var more = Math.Max(-empties[place], -(fleet.Lanes[place].EmptyCost + Gain(place)) / (2 * penalty));
                empties[place] += more;
                Run(place, more);
            }
        }
    }

    /// <summary>Moves the potentials by the surplus that the empty runs leave.</summary>
    public void Step(double averaging)
    {
        Rebalance();
        for (var t = 0; t < potentials.Length; t++)
        {
            potentials[t] += penalty * surplus[t];
            average[t] += (potentials[t] - average[t]) * averaging;
        }
    }

    /// <summary>The averaged potentials, made such that no empty run undercuts them.</summary>
    public double[] Feasible() => fleet.Feasible(average);

    private double Gain(int place) => fleet.Gain(place, potentials) + (penalty * fleet.Gain(place, surplus));

    private void Run(int place, double vehicles)
    {
        surplus[fleet.Lanes[place].To] += vehicles;
        surplus[fleet.Lanes[place].From] -= vehicles;
    }
}
