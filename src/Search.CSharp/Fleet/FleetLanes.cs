namespace PlsNetDesign.Search;

/// <summary>The own fleet's lanes, and what potentials at its terminals make of their tariffs.</summary>
internal sealed class FleetLanes
{
    /// <summary>No scale is 0, so that a forbidden slot stays too dear.</summary>
    private const double LeastScale = 1e-9;

    private readonly int[] places;

    private FleetLanes(Network network)
    {
        Fleet = network.Graph.Fleet;
        places = new int[network.Lanes.Count];
        Array.Fill(places, -1);
        Capacities = new long[Lanes.Length];
        Truckloads = new double[Lanes.Length];
        foreach (var (place, own) in Lanes.Index())
        {
            var vehicle = Pricing.vehicleOf(network.Lanes[own.Lane].Spec.Tariff).Value;
            places[own.Lane] = place;
            Capacities[place] = Ticks.down(vehicle.Capacity);
            Truckloads[place] = vehicle.TruckloadCost;
        }
    }

    public Fleet Fleet { get; }

    public FleetLane[] Lanes => Fleet.Lanes;

    /// <summary>By place in <see cref="Lanes"/>.</summary>
    public long[] Capacities { get; }

    /// <summary>By place in <see cref="Lanes"/>: the charge for a loaded vehicle.</summary>
    public double[] Truckloads { get; }

    /// <summary>Null if there is no own fleet.</summary>
    public static FleetLanes? Of(Network network) => network.Graph.Fleet.Lanes is [] ? null : new FleetLanes(network);

    /// <summary>A lane's place in <see cref="Lanes"/>, or -1.</summary>
    public int PlaceOf(int lane) => places[lane];

    /// <summary>The factor on a lane's tariff if each vehicle also pays the potential that it gains.</summary>
    public double Scale(int lane, double[] potentials) =>
        places[lane] is var place and >= 0 && Truckloads[place] > 0
            ? Math.Max(LeastScale, 1 + (Gain(place, potentials) / Truckloads[place]))
            : 1;

    /// <summary>Lowers potentials until no empty run costs less than the potential that it gives up, by Bellman and Ford's algorithm.</summary>
    public double[] Feasible(double[] potentials)
    {
        double[] lowered = [.. potentials];
        for (var changed = true; changed; )
        {
            changed = false;
            foreach (var lane in Lanes)
            {
                changed |= lowered[lane.From] > lowered[lane.To] + lane.EmptyCost;
                lowered[lane.From] = Math.Min(lowered[lane.From], lowered[lane.To] + lane.EmptyCost);
            }
        }

        // The margin covers rounding, and the least scale of a tariff.
        return Array.ConvertAll(lowered, potential => potential * (1 - 1e-8));
    }

    /// <summary>The potential that the vehicles which have left already have gained.</summary>
    public double DepartedGain(double[] potentials) =>
        Fleet.Departed is [] ? 0 : Fleet.Surplus.Zip(potentials, (vehicles, potential) => vehicles * potential).Sum();

    public double Gain(int place, double[] potentials) => potentials[Lanes[place].To] - potentials[Lanes[place].From];
}
