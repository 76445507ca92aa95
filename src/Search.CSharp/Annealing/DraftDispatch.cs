namespace PlsNetDesign.Search;

/// <summary>A dispatch in the making, with the times between which it can leave without making anyone late.</summary>
internal struct DraftDispatch
{
    /// <summary>A dispatch that leaves at time 0 and carries nobody. Releases and deadlines are waits relative to it.</summary>
    public const int Clock = 0;

    /// <summary>Before every departure. In a repeating plan, a dispatch counts its time from any lap, so that can be below 0.</summary>
    public const long AnyTime = -Ticks.Endless;

    public long Earliest;
    public long Latest;

    /// <summary>The total size aboard.</summary>
    public long Load;

    /// <summary>The load that the tariff is charged on, which other measures can raise.</summary>
    public long Billed;
    public double Charge;
    public int Lane;
    public int FirstLeg;
    public int NextOnLane;
}

/// <summary>One shipment's place on one dispatch.</summary>
internal struct DraftLeg
{
    public int Dispatch;
    public Traveller Traveller;

    /// <summary>The shipment's next leg.</summary>
    public int Next;
    public int NextAboard;
    public int PreviousAboard;

    /// <summary>The leg's dispatch leaves at least <see cref="Lead"/> after this one.</summary>
    public int Before;

    /// <summary>The leg's dispatch leaves at least <see cref="Lag"/> before this one.</summary>
    public int After;

    /// <summary>The periods from its dispatch's time to the shipment's own, on this leg and on the one before.</summary>
    public int Lap;
    public int LapBefore;

    public long Lead;
    public long Lag;
    public double Handling;

    public readonly int Shipment => Traveller.Shipment;
}

/// <summary>A shipment on some lane, with the index of its leg there. That may be -1 if no rule asks about the leg.</summary>
internal readonly record struct Traveller(int Shipment, int Leg);

/// <summary>One lane of a path that is to go into a draft.</summary>
/// <param name="Lane">The lane's index.</param>
/// <param name="Leg">As in <see cref="Traveller"/>.</param>
/// <param name="Dispatch">The one to join, or <see cref="Draft.NewDispatch"/>.</param>
/// <param name="Lap">As in <see cref="DraftLeg.Lap"/>.</param>
/// <param name="Depart">When a new dispatch is meant to leave, which only matters under rules.</param>
/// <param name="Travel">As in <see cref="Arc.Travel"/>.</param>
/// <param name="Handling">What the shipment pays beside the tariff.</param>
internal readonly record struct Ride(
    int Lane,
    int Leg,
    int Dispatch,
    int Lap,
    long Depart,
    long Travel,
    double Handling
);
