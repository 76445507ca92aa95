namespace PlsNetDesign.Search;

/// <summary>An arc of a shipment's graph: one of its legs, between two of its nodes.</summary>
internal struct Arc
{
    public const int Origin = 0;
    public const int Destination = 1;

    public int Leg;
    public int Lane;
    public int From;
    public int To;

    /// <summary>The travel time, and that of any transfer at its end. A calendar can only add to it.</summary>
    public long Travel;

    /// <summary>The latest departure from which some continuation is on time.</summary>
    public long Closes;
    public double Handling;

    /// <summary>The load at the flattest rate. No price is lower, nor is joining a dispatch unless its tariff steps down.</summary>
    public double Flattest;

    /// <summary>The least cost of the arcs after this one, at the flattest rates.</summary>
    public double CostToGo;

    /// <summary>The tariff's charge for the shipment by itself.</summary>
    public double Alone;

    /// <summary>For a shared arc, what it adds to the cheapest way on at the rates of full vehicles. Otherwise 0.</summary>
    public float Detour;

    public readonly bool IsLast => To == Destination;

    public readonly double CostFromHere => Handling + Flattest + CostToGo;
}

/// <summary>An arc of a timed path: when it leaves, and in which slot of the relaxation or which dispatch of a draft.</summary>
internal readonly record struct Hop(int Arc, int Slot, long Depart);
