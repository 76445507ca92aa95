using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>The columns and rows that bill each cell at its true tariff, in the smallest form that suits it.</summary>
internal sealed class CellCharges(PathGraph graph, ReducedCosts costs, MipBuilder builder, int mostConsolidations)
{
    /// <summary>A vehicle's capacity in a row, which sets the share of it that a solver's tolerance can overlook.</summary>
    private const double RowScale = 100;

    /// <summary>By lane: whether a cell needs only one dispatch.</summary>
    private readonly bool?[] isMerged = new bool?[graph.Curves.Length];

    /// <summary>Where a cell may hold several dispatches: the column that puts a slot in one of them.</summary>
    private readonly List<(int Column, int Slot, int Group)> placements = [];
    private readonly List<(int, double)>?[] vehicles = new List<(int, double)>?[graph.Curves.Length];

    /// <summary>By cell: a binary column for each dispatch that it could have; null if its form has none.</summary>
    private readonly List<int>?[] dispatches = new List<int>?[costs.Cells.Count];
    private int nextGroup = costs.Cells.Count;

    /// <summary>The dispatch of each slot in a solution. A slot that is absent is in its cell's only dispatch.</summary>
    public Dictionary<int, int> Groups(double[] values)
    {
        var groups = new Dictionary<int, int>();
        foreach (var (_, slot, group) in placements.Where(placement => values[placement.Column] > 0.5))
            groups[slot] = group;
        return groups;
    }

    /// <summary>The columns that count the vehicles on a lane of the own fleet, each with how many it stands for.</summary>
    public List<(int Column, double Vehicles)> Vehicles(int lane) => vehicles[lane] ??= [];

    /// <summary>
    /// Columns that add up to no more than a cell's dispatches, or its vehicles, in any plan. A cell whose dispatches are
    /// merged counts the fewest that could carry its freight.
    /// </summary>
    public List<int> Counts(int cell, bool ofVehicles, List<int>?[] entering)
    {
        var entrants = Entrants(cell, entering);
        var lane = graph.Lanes[costs.Cells.Lane[cell]];
        var vehicle = ofVehicles ? Pricing.vehicleOf(lane.Spec.Tariff) : null;
        if (entrants is [] || (ofVehicles && lane.Spec.Tariff.IsMixedFleet))
            return [];
        if (vehicle is null && dispatches[cell] is { } own)
            return own;
        var capacity = vehicle is null ? Math.Min(lane.MaxLoad, Billed(entrants)) : Ticks.down(vehicle.Value.Capacity);
        var count = Column(double.PositiveInfinity, Domain.Integer, 0);
        Hold(entrants, entrants.ConvertAll(entrant => entrant.Entering), count, capacity);
        return [count];
    }

    public void Add(int cell, List<int>?[] entering)
    {
        var entrants = Entrants(cell, entering);
        var lane = costs.Cells.Lane[cell];
        var curve = graph.Curves[lane];
        if (entrants.Count == 0)
            return;

        if (graph.Lanes[lane].IsOwnFleet)
        {
            AddOwnTrucks(lane, entrants, curve);
            return;
        }

        var total = Billed(entrants);
        var bySize = costs.Floors[lane].Room is null;
        if (entrants.Count == 1 && BillEach(entrants, curve))
            return;
        var merges = isMerged[lane] ??=
            costs.Floors[lane].HasOneDispatch || graph.Network.IsSubadditive(graph.Network.Lanes[lane]);
        var most = Math.Min(total, costs.Floors[lane].MostLoad);
        if (merges && curve.Pieces[0] is { Rate: 0 } flat && most <= flat.High)
        {
            var opened = Column(1, Domain.Integer, flat.Fixed);
            dispatches[cell] = [opened];
            Hold(entrants, entrants.ConvertAll(entrant => entrant.Entering), opened, most);
            return;
        }
        if (
            curve.Pieces[0] is { Fixed: 0 } linear
            && total <= linear.High
            && merges
            && bySize
            && BillEach(entrants, curve)
        )
            return;

        var fitsLimit = graph.Lanes[lane].Spec.LimitsVehicles && total <= curve.MaxLoad;
        var isTrucks =
            costs.Floors[lane] is { IsConcave: true, Curve.Repeats: true } floor && (floor.Curve == curve || fitsLimit);
        if (isTrucks && curve.Pieces is [{ Rate: 0 }])
        {
            AddWholeTrucks(entrants, curve.Top, curve.Price(curve.Top), entrant => entrant.Entering);
            return;
        }

        if (Consolidations(cell, entrants, merges) is { } consolidations)
            dispatches[cell] = AddConsolidations(consolidations, curve, merges);
        else if (isTrucks && bySize)
            AddTrucks(entrants, curve, total);
        else
            dispatches[cell] = AddDispatches(entrants, curve, merges);

        CarryOnce(entrants);
    }

    private List<CellLeg> Entrants(int cell, List<int>?[] entering)
    {
        var entrants = new List<CellLeg>();
        foreach (var (slot, leg, _) in costs.Cells.MembersOf(cell))
        {
            if (entering[slot] is { } columns)
                entrants.Add(new CellLeg(slot, graph.Legs[leg], columns, costs.Prices[slot] - costs.Detours[slot], []));
        }
        return entrants;
    }

    /// <summary>The reduced costs of consolidations ignore the fleet's potentials, so its trucks are never listed that way.</summary>
    private void AddOwnTrucks(int lane, List<CellLeg> entrants, Curve curve)
    {
        if (Billed(entrants) <= curve.MaxLoad)
        {
            Vehicles(lane)
                .Add((AddWholeTrucks(entrants, curve.Top, curve.Price(curve.Top), entrant => entrant.Entering), 1));
            return;
        }
        AddDispatches(entrants, curve, merges: false);
        CarryOnce(entrants);
    }

    /// <summary>A shipment that enters the cell is carried in exactly one way.</summary>
    private void CarryOnce(List<CellLeg> entrants)
    {
        foreach (var entrant in entrants)
        {
            Sum(entrant.Entering, 1);
            Sum(entrant.Carried, -1);
            builder.EndRow(0, 0);
        }
    }

    private static long Billed(IEnumerable<CellLeg> entrants) =>
        Loads.billed(entrants.First().Leg.Lane, entrants.Select(entrant => entrant.Leg.Shipment));

    /// <summary>For the size and each measure that the lane names: the size that each entrant counts as.</summary>
    private static IEnumerable<List<double>> Measures(List<CellLeg> entrants)
    {
        yield return entrants.ConvertAll(entrant => (double)entrant.Leg.Shipment.Load);
        var room = entrants[0].Leg.Lane.Room;
        foreach (var m in room?.Named ?? [])
            yield return entrants.ConvertAll(entrant => entrant.Leg.Shipment.Amounts[m] * room!.Factor(m));
    }

    /// <summary>Where company changes nothing, each shipment is billed as if alone.</summary>
    private bool BillEach(List<CellLeg> entrants, Curve curve)
    {
        foreach (var entrant in entrants)
        {
            foreach (var column in entrant.Entering)
                builder.AddCost(column, curve.Price(entrant.Load));
        }

        return true;
    }

    /// <summary>The consolidations whose reduced cost is within the slack, or null if there are too many.</summary>
    private List<CellLeg[]>? Consolidations(int cell, List<CellLeg> entrants, bool merges)
    {
        if (entrants.Count > Knapsack.DeepestBranch)
            return null;
        var floor = costs.Floors[costs.Cells.Lane[cell]];
        var curve = graph.Curves[costs.Cells.Lane[cell]];

        // Beside other dispatches of its cell, a consolidation only has to make up its own loss.
        var limit = costs.Slack + (merges ? costs.CellValues[cell] : 0);
        var flattest = floor.IsConcave ? floor.Lines[^1].Rate : 0;
        var gainFrom = new double[entrants.Count + 1];
        for (var i = entrants.Count - 1; i >= 0; i--)
            gainFrom[i] =
                gainFrom[i + 1]
                + Math.Max(
                    0,
                    entrants[i].Worth - (flattest * entrants[i].Leg.Shipment.LeastLoadOn(entrants[i].Leg.Lane))
                );

        var found = new List<CellLeg[]>();
        var members = new Stack<CellLeg>();
        var effort = 100 * mostConsolidations;
        bool Extend(int next, long load, double worth)
        {
            for (var i = next; i < entrants.Count && floor.Curve.Price(load) - worth - gainFrom[i] <= limit; i++)
            {
                members.Push(entrants[i]);
                var more = floor.Room is null ? load + entrants[i].Load : Billed(members);
                if (more <= floor.MostLoad && curve.Price(more) - worth - entrants[i].Worth <= limit)
                    found.Add([.. members]);
                if (found.Count > mostConsolidations || --effort < 0 || !Extend(i + 1, more, worth + entrants[i].Worth))
                    return false;
                members.Pop();
            }

            return true;
        }

        return Extend(0, 0, 0) ? found : null;
    }

    private List<int> AddConsolidations(List<CellLeg[]> consolidations, Curve curve, bool merges)
    {
        var columns = new List<int>();
        foreach (var members in consolidations)
        {
            columns.Add(Column(1, Domain.Integer, curve.Price(Billed(members))));
            foreach (var entrant in members)
            {
                entrant.Carried.Add(columns[^1]);
                if (!merges)
                    placements.Add((columns[^1], entrant.Slot, nextGroup));
            }

            nextGroup++;
        }

        if (merges)
            AtMostOne(columns);
        return columns;
    }

    /// <summary>Whole trucks and one part truck. Freight may split among them, as no split beats a subadditive tariff.</summary>
    private void AddTrucks(List<CellLeg> entrants, Curve curve, long total)
    {
        if (total > curve.Top)
            AddWholeTrucks(
                entrants,
                curve.Top,
                curve.Price(curve.Top),
                entrant => [Carry(entrant, Domain.Continuous, 0)]
            );
        var segments = new List<int>();
        foreach (var piece in curve.Pieces.Where(piece => piece.Low <= total))
        {
            segments.Add(Column(1, Domain.Integer, piece.Fixed));
            var shares = entrants.ConvertAll(entrant => new List<int>
            {
                Carry(entrant, Domain.Continuous, piece.Rate * entrant.Load),
            });
            Hold(entrants, shares, segments[^1], curve.Top);
        }

        AtMostOne(segments);
    }

    /// <summary>Returns the column that counts them.</summary>
    private int AddWholeTrucks(
        List<CellLeg> entrants,
        long capacity,
        double truckload,
        Converter<CellLeg, List<int>> aboard
    )
    {
        var trucks = Column(Ticks.stepsUp(capacity, Billed(entrants)), Domain.Integer, truckload);
        Hold(entrants, entrants.ConvertAll(aboard), trucks, capacity);
        return trucks;
    }

    /// <summary>Each shipment needs a vehicle, and together they must fit by every measure.</summary>
    private void Hold(List<CellLeg> entrants, List<List<int>> aboard, int vehicles, long capacity)
    {
        foreach (var columns in aboard)
        {
            Sum(columns, 1);
            builder.Add(vehicles, -1);
            builder.EndRow(double.NegativeInfinity, 0);
        }

        foreach (var amounts in Measures(entrants).Where(amounts => amounts.Sum() > capacity))
        {
            for (var i = 0; i < entrants.Count; i++)
                Sum(aboard[i], RowScale * amounts[i] / capacity);
            builder.Add(vehicles, -RowScale);
            builder.EndRow(double.NegativeInfinity, 0);
        }
    }

    /// <summary>
    /// Any tariff: a dispatch chooses the piece that its load lies in. Where merging may cost more there is
    /// one dispatch for each leg, open to it and those after it.
    /// </summary>
    private List<int> AddDispatches(List<CellLeg> entrants, Curve curve, bool merges)
    {
        var all = new List<int>();
        var lane = entrants[0].Leg.Lane;
        var unit = entrants.Max(entrant => entrant.Load) / RowScale;
        for (var first = 0; first < (merges ? 1 : entrants.Count); first++, nextGroup++)
        {
            var eligible = entrants[first..];
            var legs = eligible.ConvertAll(entrant => Carry(entrant, Domain.Integer, 0));
            placements.AddRange(legs.Select((leg, i) => (leg, eligible[i].Slot, nextGroup)));
            var active = new List<int>();
            var loads = new List<int>();
            foreach (var piece in curve.UpTo(Math.Min(Billed(eligible), costs.Floors[lane.Index].MostLoad)))
            {
                active.Add(Column(1, Domain.Integer, piece.Fixed));
                Vehicles(lane.Index).Add((active[^1], lane.Vehicles(piece.High)));
                loads.Add(Column(piece.High / unit, Domain.Continuous, piece.Rate * unit));
                void Limit(long end, double least, double most)
                {
                    builder.Add(loads[^1], 1);
                    builder.Add(active[^1], -end / unit);
                    builder.EndRow(least, most);
                }

                Limit(Math.Max(piece.Low, eligible.Min(entrant => entrant.Load)), 0, double.PositiveInfinity);
                Limit(piece.High, double.NegativeInfinity, 0);
            }

            AtMostOne(active);
            all.AddRange(active);

            // With several measures the load is only held above each, which relaxes a tariff that falls.
            foreach (var amounts in Measures(eligible))
            {
                for (var i = 0; i < legs.Count; i++)
                    builder.Add(legs[i], amounts[i] / unit);
                Sum(loads, -1);
                builder.EndRow(lane.Room is null ? 0 : double.NegativeInfinity, 0);
            }

            foreach (var leg in legs)
            {
                builder.Add(leg, 1);
                Sum(active, -1);
                builder.EndRow(!merges && leg == legs[0] ? 0 : double.NegativeInfinity, 0);
            }
        }
        return all;
    }

    private int Carry(CellLeg entrant, Domain domain, double cost)
    {
        entrant.Carried.Add(Column(1, domain, cost));
        return entrant.Carried[^1];
    }

    private int Column(double upper, Domain domain, double cost)
    {
        var column = builder.AddColumn(0, upper, domain);
        builder.AddCost(column, cost);
        return column;
    }

    private void AtMostOne(List<int> columns)
    {
        Sum(columns, 1);
        builder.EndRow(double.NegativeInfinity, 1);
    }

    private void Sum(List<int> columns, double coefficient)
    {
        foreach (var column in columns)
            builder.Add(column, coefficient);
    }

    /// <summary>A leg that may enter the cell. Its worth there is its price, less the detour that entering takes.</summary>
    private sealed record CellLeg(int Slot, Leg Leg, List<int> Entering, double Worth, List<int> Carried)
    {
        /// <summary>The billed load by itself.</summary>
        public long Load { get; } = Leg.Load;
    }
}
