namespace PlsNetDesign.Search;

/// <summary>A dispatch in the making, with the times between which it can leave without making anyone late.</summary>
internal struct DraftDispatch
{
    /// <summary>A dispatch that leaves at time 0 and carries nobody. Releases and deadlines are waits relative to it.</summary>
    public const int Clock = 0;

    public long Earliest;
    public long Latest;
    public long Load;
    public double Charge;
    public int Lane;
    public int FirstLeg;
    public int NextOnLane;
}

/// <summary>One shipment's place on one dispatch. A shipment's legs are consecutive, from its origin on.</summary>
internal struct DraftLeg
{
    /// <summary>-1 while the leg is not taken.</summary>
    public int Dispatch;
    public int Step;
    public int NextAboard;
    public int Shipment;

    /// <summary>The leg's dispatch leaves at least <see cref="Lead"/> after this one.</summary>
    public int Before;

    /// <summary>The leg's dispatch leaves at least <see cref="Lag"/> before this one.</summary>
    public int After;
    public long Lead;
    public long Lag;
}
