using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// The relaxation over cells as a mixed-integer program, with only the choices that reduced costs keep.
/// Shipments that share a cell may share a dispatch, even if they would not be ready at the same time.
/// </summary>
internal sealed class CellModel
{
    private readonly PathTree tree;
    private readonly Cells cells;
    private readonly MipBuilder builder = new();
    private readonly CellCharges charges;

    /// <summary>By shipment: its departures, whose columns are consecutive from the one given.</summary>
    private readonly (Departure[] Departures, int FirstColumn)[] choices;

    /// <summary>By slot: the columns of the departures in it.</summary>
    private readonly List<int>?[] entering;

    private CellModel(PathTree tree, ReducedCosts costs, int mostConsolidations)
    {
        (this.tree, cells) = (tree, costs.Cells);
        charges = new CellCharges(tree, costs, builder, mostConsolidations);
        choices = new (Departure[], int)[tree.Shipments.Length];
        entering = new List<int>?[cells.Slots];
    }

    public Mip Mip { get; private set; } = null!;

    /// <summary>The model, or null if it would have more columns than allowed.</summary>
    public static CellModel? Build(
        PathTree tree,
        ReducedCosts costs,
        int mostColumns,
        int mostConsolidations,
        CancellationToken cancellation
    )
    {
        var model = new CellModel(tree, costs, mostConsolidations);
        for (var k = 0; k < tree.Shipments.Length && model.builder.Columns <= mostColumns; k++)
            model.AddShipment(k, costs.Of(k).ToArray());
        for (var cell = 0; cell < costs.Cells.Count && model.builder.Columns <= mostColumns; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            model.charges.Add(cell, model.entering);
        }

        if (model.builder.Columns > mostColumns)
            return null;
        model.Mip = model.builder.Build(0);
        return model;
    }

    /// <summary>A solution's paths and dispatches, and the time at which each of its steps leaves.</summary>
    public (Routing Routing, Dictionary<int, long> Times) Read(double[] values)
    {
        var groupOfSlot = charges.Groups(values);
        var times = new Dictionary<int, long>();
        var lastStep = new int[choices.Length];
        var groups = new int[choices.Length][];
        for (var k = 0; k < choices.Length; k++)
        {
            var (departures, first) = choices[k];
            var taken = departures.Where((_, i) => values[first + i] > 0.5).ToArray();
            lastStep[k] = taken[^1].Step;
            groups[k] = Array.ConvertAll(
                taken,
                d => groupOfSlot.GetValueOrDefault(d.Slot, cells.CellOf(tree.Steps[d.Step].Leg, d.Slot))
            );
            foreach (var departure in taken)
                times[departure.Step] = departure.Time;
        }

        return (new Routing(lastStep, groups, double.NaN), times);
    }

    private void AddShipment(int shipment, Departure[] departures)
    {
        var first = builder.Columns;
        choices[shipment] = (departures, first);
        foreach (var departure in departures)
        {
            var column = builder.AddColumn(0, 1, Domain.Integer);
            builder.AddCost(column, tree.Steps[departure.Step].Handling);
            (entering[departure.Slot] ??= []).Add(column);
        }

        var indices = Enumerable.Range(0, departures.Length);
        var after = indices.ToLookup(i => tree.Steps[departures[i].Step].Parent);
        foreach (var i in after[-1])
            builder.Add(first + i, 1);
        builder.EndRow(1, 1);

        var on = indices.ToLookup(i => departures[i].Step);
        for (var s = tree.First[shipment]; s < tree.First[shipment + 1]; s++)
        {
            if (!tree.Steps[s].IsLast && (on.Contains(s) || after.Contains(s)))
            {
                var travel = tree.Steps[s].Travel;
                Conserve(
                    [.. on[s].Select(i => (departures[i].Time + travel, first + i))],
                    [.. after[s].Select(i => (departures[i].Time, first + i)).Order()]
                );
            }
        }
    }

    /// <summary>At a terminal, what has arrived leaves before the next arrival, or waits for it.</summary>
    private void Conserve((long Time, int Column)[] arrivals, (long Time, int Column)[] departures)
    {
        var next = 0;
        for (; next < departures.Length && (arrivals.Length == 0 || departures[next].Time < arrivals[0].Time); next++)
        {
            builder.Add(departures[next].Column, 1);
            builder.EndRow(0, 0);
        }

        for (var i = 0; i < arrivals.Length; i++)
        {
            builder.Add(arrivals[i].Column, 1);
            var isLast = i == arrivals.Length - 1;
            if (!isLast && (next == departures.Length || departures[next].Time >= arrivals[i + 1].Time))
                continue;
            for (; next < departures.Length && (isLast || departures[next].Time < arrivals[i + 1].Time); next++)
                builder.Add(departures[next].Column, -1);
            var waits = isLast ? -1 : builder.AddColumn(0, 1, Domain.Whole);
            if (!isLast)
                builder.Add(waits, -1);
            builder.EndRow(0, 0);
            if (!isLast)
                builder.Add(waits, 1);
        }
    }
}
