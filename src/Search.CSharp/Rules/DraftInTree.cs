namespace PlsNetDesign.Search;

/// <summary>
/// How far a draft is from the rule inTree, counted without a row for each pair of legs. A fork is a terminal with a
/// destination. Its excess is the number of its lanes in use, less one.
/// </summary>
internal sealed class DraftInTree : IJournal
{
    /// <summary>What a second lane at a fork costs, in typical vehicles. It is so high that only necessity pays it.</summary>
    private const double VehiclesPerExcess = 100;

    private readonly PathSpace space;
    private readonly double unit;

    /// <summary>By terminal: its place among the destinations.</summary>
    private readonly int[] destinations;

    /// <summary>By destination and lane: the shipments on it.</summary>
    private readonly Journal<int> users;

    /// <summary>By destination and terminal: the lanes in use.</summary>
    private readonly Journal<int> exits;

    public DraftInTree(PathSpace space)
    {
        this.space = space;
        destinations = new int[space.Network.Terminals.Count];
        var count = 0;
        foreach (var terminal in space.Shipments.Select(k => k.To).Distinct())
            destinations[terminal.Index] = count++;
        users = new Journal<int>(count * space.Lanes.Length);
        exits = new Journal<int>(count * destinations.Length);
        var charges = space
            .Curves.OfType<Curve>()
            .Select(curve => curve.Price(Math.Min(curve.MaxLoad, space.Shipments[0].Load)));
        unit = Math.Ceiling(1 + (VehiclesPerExcess * charges.DefaultIfEmpty().Average()));
    }

    /// <summary>The excess in money that one more shipment on a lane would add.</summary>
    public double OfAdding(int shipment, int lane) =>
        users[UsersAt(shipment, lane)] == 0 && exits[ExitsAt(shipment, lane)] > 0 ? unit : 0;

    /// <summary>Whether the shipment's fork at the start of a lane has several lanes in use.</summary>
    public bool IsBroken(int shipment, int lane) => exits[ExitsAt(shipment, lane)] > 1;

    /// <summary>Counts a shipment on a lane, or with a sign of -1 no longer. Returns the change of the excess in money.</summary>
    public double Add(int shipment, int lane, int sign)
    {
        ref var count = ref users.Edit(UsersAt(shipment, lane));
        count += sign;
        if (count != Math.Max(0, sign))
            return 0;

        ref var lanes = ref exits.Edit(ExitsAt(shipment, lane));
        lanes += sign;
        return lanes > Math.Max(0, sign) ? sign * unit : 0;
    }

    public void Commit()
    {
        users.Commit();
        exits.Commit();
    }

    public void Undo()
    {
        users.Undo();
        exits.Undo();
    }

    private int UsersAt(int shipment, int lane) => (DestinationOf(shipment) * space.Lanes.Length) + lane;

    private int ExitsAt(int shipment, int lane) =>
        (DestinationOf(shipment) * destinations.Length) + space.Lanes[lane].From.Index;

    private int DestinationOf(int shipment) => destinations[space.Shipments[shipment].To.Index];
}
