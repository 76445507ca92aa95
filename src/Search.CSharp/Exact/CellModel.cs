using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// The relaxation over cells as a mixed-integer program, with only the choices that reduced costs keep.
/// Shipments that share a cell may share a dispatch, even if they would not be ready at the same time.
/// </summary>
internal sealed class CellModel
{
    private readonly PathGraph graph;
    private readonly Cells cells;
    private readonly MipBuilder builder = new();
    private readonly CellCharges charges;

    /// <summary>By shipment: its departures, whose columns are consecutive from the one given.</summary>
    private readonly (Departure[] Departures, int FirstColumn)[] choices;

    /// <summary>By slot: the columns of the departures in it.</summary>
    private readonly List<int>?[] entering;

    private CellModel(PathGraph graph, ReducedCosts costs, int mostConsolidations)
    {
        this.graph = graph;
        cells = costs.Cells;
        charges = new CellCharges(graph, costs, builder, mostConsolidations);
        choices = new (Departure[], int)[graph.Shipments.Length];
        entering = new List<int>?[cells.Slots];
    }

    public Mip Mip { get; private set; } = null!;

    /// <summary>The model, or null if it would have more columns than allowed.</summary>
    public static CellModel? Build(
        PathGraph graph,
        ReducedCosts costs,
        int mostColumns,
        int mostConsolidations,
        CancellationToken cancellation
    )
    {
        var model = new CellModel(graph, costs, mostConsolidations);
        for (var k = 0; k < graph.Shipments.Length && model.builder.Columns <= mostColumns && !costs.AreTooMany; k++)
            model.AddShipment(k, costs.Of(k).ToArray(), costs.KeepsOutsourcing(k));
        if (costs.AreTooMany)
            return null;
        for (var cell = 0; cell < costs.Cells.Count && model.builder.Columns <= mostColumns; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            model.charges.Add(cell, model.entering);
        }

        if (model.builder.Columns > mostColumns)
            return null;
        model.AddEmpties();
        if (graph.Rules is not null)
            new CellRows(graph.Rules, costs.Cells, model.charges, model.entering).AddTo(model.builder);
        model.Mip = model.builder.Build(0);
        return model;
    }

    /// <summary>A solution's paths and dispatches, and the time at which each of its arcs leaves.</summary>
    public (Routing Routing, int[][] Arcs, long[][] Times) Read(double[] values)
    {
        var groupOfSlot = charges.Groups(values);
        int Group(Departure d) => groupOfSlot.GetValueOrDefault(d.Slot, cells.CellOf(graph.Arcs[d.Arc].Leg, d.Slot));
        var arcs = new int[choices.Length][];
        var groups = new int[choices.Length][];
        var times = new long[choices.Length][];
        for (var k = 0; k < choices.Length; k++)
        {
            var (departures, first) = choices[k];
            var taken = new List<Departure>();
            var path = new List<Departure>();
            for (var i = 0; i < departures.Length; i++)
            {
                if (values[first + i] > 0.5)
                    taken.Add(departures[i]);
            }
            for (var node = Arc.Origin; taken.Count > 0 && node != Arc.Destination; node = graph.Arcs[path[^1].Arc].To)
                path.Add(taken.Find(d => graph.Arcs[d.Arc].From == node));
            arcs[k] = [.. path.Select(d => d.Arc)];
            groups[k] = [.. path.Select(Group)];
            times[k] = [.. path.Select(d => d.Time)];
        }
        var lanes = Array.ConvertAll(arcs, own => Array.ConvertAll(own, s => graph.Arcs[s].Lane));
        var laps = graph.Period.Repeats
            ? Array.ConvertAll(times, own => Array.ConvertAll(own, graph.Period.LapOf))
            : null;
        var departs = graph.Rules is null
            ? null
            : Array.ConvertAll(times, own => Array.ConvertAll(own, graph.Period.PhaseOf));
        return (new Routing(lanes, groups, double.NaN) { Laps = laps, Departs = departs }, arcs, times);
    }

    /// <summary>At each of the fleet's terminals, as many vehicles arrive as leave.</summary>
    private void AddEmpties()
    {
        var lanes = graph.Fleet?.Lanes ?? [];
        var ends = new List<(int Terminal, int Column, double Vehicles)>();
        foreach (var lane in lanes)
        {
            var empties = builder.AddColumn(0, double.PositiveInfinity, Domain.Continuous);
            builder.AddCost(empties, lane.EmptyCost);
            foreach (var (column, vehicles) in charges.Vehicles(lane.Lane).Append((empties, 1)))
                ends.AddRange((lane.To, column, vehicles), (lane.From, column, -vehicles));
        }

        foreach (var terminal in ends.GroupBy(end => end.Terminal))
        {
            foreach (var (_, column, vehicles) in terminal)
                builder.Add(column, vehicles);
            var departed = graph.Fleet!.Fleet.Surplus[terminal.Key];
            builder.EndRow(-departed, -departed);
        }
    }

    private void AddShipment(int shipment, Departure[] departures, bool mayOutsource)
    {
        var first = builder.Columns;
        choices[shipment] = (departures, first);
        foreach (var departure in departures)
        {
            var column = builder.AddColumn(0, 1, Domain.Integer);
            ref var arc = ref graph.Arcs[departure.Arc];
            builder.AddCost(column, arc.Handling + (arc.IsLast ? departure.After : 0));
            (entering[departure.Slot] ??= []).Add(column);
        }

        var indices = Enumerable.Range(0, departures.Length);
        Arc ArcOf(int i) => graph.Arcs[departures[i].Arc];
        var from = indices.ToLookup(i => ArcOf(i).From);
        var to = indices.ToLookup(i => ArcOf(i).To);
        if (mayOutsource)
        {
            var outsourced = builder.AddColumn(0, 1, Domain.Integer);
            builder.AddCost(outsourced, graph.Shipments[shipment].OutsourceCost);
            builder.Add(outsourced, 1);
        }

        foreach (var i in from[Arc.Origin])
            builder.Add(first + i, 1);
        builder.EndRow(1, 1);
        for (var node = Arc.Destination + 1; node < graph.FirstOut(shipment).Length - 1; node++)
        {
            Conserve(
                [.. to[node].Select(i => (graph.Times.After(ArcOf(i), departures[i].Time), first + i)).Order()],
                [.. from[node].Select(i => (departures[i].Time, first + i)).Order()]
            );
            // A path is simple, though a loop may pay where a tariff falls.
            if (to[node].Select(i => departures[i].Arc).Distinct().Skip(1).Any())
            {
                foreach (var i in to[node])
                    builder.Add(first + i, 1);
                builder.EndRow(double.NegativeInfinity, 1);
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
