using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>The columns and rows that bill each cell at its true tariff, in the smallest form that suits it.</summary>
internal sealed class CellCharges(PathTree tree, ReducedCosts costs, MipBuilder builder, int mostConsolidations)
{
    private readonly bool?[] isSubadditive = new bool?[tree.Curves.Length];

    /// <summary>Where a cell may hold several dispatches: the column that puts a slot in one of them.</summary>
    private readonly List<(int Column, int Slot, int Group)> placements = [];
    private int nextGroup = costs.Cells.Count;

    /// <summary>The dispatch of each slot in a solution. A slot that is absent is in its cell's only dispatch.</summary>
    public Dictionary<int, int> Groups(double[] values)
    {
        var groups = new Dictionary<int, int>();
        foreach (var (_, slot, group) in placements.Where(placement => values[placement.Column] > 0.5))
            groups[slot] = group;
        return groups;
    }

    public void Add(int cell, List<int>?[] entering)
    {
        var riders = new List<Rider>();
        foreach (var (slot, _, load) in costs.Cells.MembersOf(cell))
        {
            if (entering[slot] is { } columns)
                riders.Add(new Rider(slot, load, columns, costs.Prices[slot] - costs.Detours[slot], []));
        }

        var lane = costs.Cells.Lane[cell];
        var curve = tree.Curves[lane];
        var total = riders.Sum(rider => rider.Load);
        if (riders.Count == 0 || (riders.Count == 1 && BillEach(riders, curve)))
            return;
        var merges = isSubadditive[lane] ??= tree.Network.IsSubadditive(tree.Network.Lanes[lane]);
        if (curve.Pieces[0] is { Fixed: 0 } linear && total <= linear.High && merges && BillEach(riders, curve))
            return;

        var isTrucks = costs.Floors[lane] is { IsConcave: true, Curve.Repeats: true } floor && floor.Curve == curve;
        if (isTrucks && curve.Pieces is [{ Rate: 0 }])
        {
            AddWholeTrucks(riders, curve, rider => rider.Entering);
            return;
        }

        if (Consolidations(cell, riders, merges) is { } consolidations)
            AddConsolidations(consolidations, curve, merges);
        else if (isTrucks)
            AddTrucks(riders, curve, total);
        else
            AddDispatches(riders, curve, merges);

        // A shipment that enters the cell is carried in exactly one way.
        foreach (var rider in riders)
        {
            Sum(rider.Entering, 1);
            Sum(rider.Carried, -1);
            builder.EndRow(0, 0);
        }
    }

    /// <summary>Where company changes nothing, each shipment is billed as if alone.</summary>
    private bool BillEach(List<Rider> riders, Curve curve)
    {
        foreach (var rider in riders)
        {
            foreach (var column in rider.Entering)
                builder.AddCost(column, curve.Price(rider.Load));
        }

        return true;
    }

    /// <summary>The consolidations whose reduced cost is within the slack, or null if there are too many.</summary>
    private List<Rider[]>? Consolidations(int cell, List<Rider> riders, bool merges)
    {
        if (riders.Count > Tuning.DeepestBranch)
            return null;
        var (floor, curve) = (costs.Floors[costs.Cells.Lane[cell]], tree.Curves[costs.Cells.Lane[cell]]);

        // Beside other dispatches of its cell, a consolidation only has to make up its own loss.
        var limit = costs.Slack + (merges ? costs.CellValues[cell] : 0);
        var flattest = floor.IsConcave ? floor.Lines[^1].Rate : 0;
        var gainFrom = new double[riders.Count + 1];
        for (var i = riders.Count - 1; i >= 0; i--)
            gainFrom[i] = gainFrom[i + 1] + Math.Max(0, riders[i].Worth - (flattest * riders[i].Load));

        var (found, members, effort) = (new List<Rider[]>(), new Stack<Rider>(), 100 * mostConsolidations);
        bool Extend(int next, long load, double worth)
        {
            for (var i = next; i < riders.Count && floor.Curve.Price(load) - worth - gainFrom[i] <= limit; i++)
            {
                members.Push(riders[i]);
                if (curve.Price(load + riders[i].Load) - worth - riders[i].Worth <= limit)
                    found.Add([.. members]);
                if (
                    found.Count > mostConsolidations
                    || --effort < 0
                    || !Extend(i + 1, load + riders[i].Load, worth + riders[i].Worth)
                )
                    return false;
                members.Pop();
            }

            return true;
        }

        return Extend(0, 0, 0) ? found : null;
    }

    private void AddConsolidations(List<Rider[]> consolidations, Curve curve, bool merges)
    {
        var columns = new List<int>();
        foreach (var members in consolidations)
        {
            columns.Add(Column(1, Domain.Integer, curve.Price(members.Sum(rider => rider.Load))));
            foreach (var rider in members)
            {
                rider.Carried.Add(columns[^1]);
                if (!merges)
                    placements.Add((columns[^1], rider.Slot, nextGroup));
            }

            nextGroup++;
        }

        if (merges)
            AtMostOne(columns);
    }

    /// <summary>Whole trucks and one part truck. Freight may split among them, as no split beats a subadditive tariff.</summary>
    private void AddTrucks(List<Rider> riders, Curve curve, long total)
    {
        if (total > curve.Top)
            AddWholeTrucks(riders, curve, rider => [Carry(rider, Domain.Continuous, 0)]);
        var segments = new List<int>();
        foreach (var piece in curve.Pieces.Where(piece => piece.Low <= total))
        {
            segments.Add(Column(1, Domain.Integer, piece.Fixed));
            var shares = riders.ConvertAll(rider => new List<int>
            {
                Carry(rider, Domain.Continuous, piece.Rate * rider.Load),
            });
            Hold(riders, shares, segments[^1], curve.Top);
        }

        AtMostOne(segments);
    }

    private void AddWholeTrucks(List<Rider> riders, Curve curve, Converter<Rider, List<int>> aboard)
    {
        var trucks = Column(
            Ticks.stepsUp(curve.Top, riders.Sum(rider => rider.Load)),
            Domain.Integer,
            curve.Price(curve.Top)
        );
        Hold(riders, riders.ConvertAll(aboard), trucks, curve.Top);
    }

    /// <summary>Freight needs a vehicle, and room in it.</summary>
    private void Hold(List<Rider> riders, List<List<int>> aboard, int vehicles, long capacity)
    {
        foreach (var columns in aboard)
        {
            Sum(columns, 1);
            builder.Add(vehicles, -1);
            builder.EndRow(double.NegativeInfinity, 0);
        }

        if (riders.Sum(rider => rider.Load) <= capacity)
            return;
        for (var i = 0; i < riders.Count; i++)
            Sum(aboard[i], Tuning.RowScale * riders[i].Load / capacity);
        builder.Add(vehicles, -Tuning.RowScale);
        builder.EndRow(double.NegativeInfinity, 0);
    }

    /// <summary>
    /// Any tariff: a dispatch chooses the piece that its load lies in. Where merging may cost more there is
    /// one dispatch for each rider, open to it and those after it.
    /// </summary>
    private void AddDispatches(List<Rider> riders, Curve curve, bool merges)
    {
        var unit = riders.Max(rider => rider.Load) / Tuning.RowScale;
        for (var first = 0; first < (merges ? 1 : riders.Count); first++, nextGroup++)
        {
            var eligible = riders[first..];
            var seats = eligible.ConvertAll(rider => Carry(rider, Domain.Integer, 0));
            placements.AddRange(seats.Select((seat, i) => (seat, eligible[i].Slot, nextGroup)));
            var (active, loads) = (new List<int>(), new List<int>());
            foreach (var piece in curve.UpTo(eligible.Sum(rider => rider.Load)))
            {
                active.Add(Column(1, Domain.Integer, piece.Fixed));
                loads.Add(Column(piece.High / unit, Domain.Continuous, piece.Rate * unit));
                void Limit(long end, double least, double most)
                {
                    builder.Add(loads[^1], 1);
                    builder.Add(active[^1], -end / unit);
                    builder.EndRow(least, most);
                }

                Limit(piece.Low, 0, double.PositiveInfinity);
                Limit(piece.High, double.NegativeInfinity, 0);
            }

            AtMostOne(active);
            for (var i = 0; i < seats.Count; i++)
                builder.Add(seats[i], eligible[i].Load / unit);
            Sum(loads, -1);
            builder.EndRow(0, 0);
            foreach (var seat in seats)
            {
                builder.Add(seat, 1);
                Sum(active, -1);
                builder.EndRow(!merges && seat == seats[0] ? 0 : double.NegativeInfinity, 0);
            }
        }
    }

    private int Carry(Rider rider, Domain domain, double cost)
    {
        rider.Carried.Add(Column(1, domain, cost));
        return rider.Carried[^1];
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
    private sealed record Rider(int Slot, long Load, List<int> Entering, double Worth, List<int> Carried);
}
