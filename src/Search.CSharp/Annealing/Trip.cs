namespace PlsNetDesign.Search;

/// <summary>A dispatch in the making, with the times between which it can leave without making anyone late.</summary>
internal struct Trip
{
    /// <summary>A trip that leaves at time 0 and carries nobody. Releases and deadlines are waits relative to it.</summary>
    public const int Clock = 0;

    public long Earliest;
    public long Latest;
    public long Load;
    public double Charge;
    public int Lane;
    public int FirstSeat;
    public int NextOnLane;
}

/// <summary>One shipment's place on one trip. A shipment's seats are consecutive, from its origin on.</summary>
internal struct Seat
{
    /// <summary>-1 while the seat is not taken.</summary>
    public int Trip;
    public int Step;
    public int NextOnTrip;
    public int Shipment;

    /// <summary>The seat's trip leaves at least <see cref="Lead"/> after this one.</summary>
    public int Before;

    /// <summary>The seat's trip leaves at least <see cref="Lag"/> before this one.</summary>
    public int After;
    public long Lead;
    public long Lag;
}
