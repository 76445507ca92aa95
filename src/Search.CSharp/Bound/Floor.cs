namespace PlsNetDesign.Search;

/// <summary>What the bound bills on a lane: a subadditive curve that never falls and never exceeds the tariff.</summary>
internal sealed class Floor
{
    public Floor(Network network, Lane lane, LaneLimit limit)
    {
        Lane = lane.Index;
        var reach = network.Reach(lane);
        Curve =
            lane.Spec.Tariff.IsHarmonic || (lane.Spec.Tariff.IsPerVehicle && !lane.Spec.LimitsVehicles)
                ? network.Curve(lane)
                : Curves.floor(lane.Spec.Tariff, reach);
        MostLoad = limit.Load < reach ? Math.Max(1, limit.Load) : Ticks.Endless;
        HasOneDispatch = limit.Dispatches <= 1;
        // No cell is heavier, so what the curve charges past the limit does not matter.
        Curve = MostLoad < Curve.Top ? new Curve(Curve.UpTo(MostLoad), repeats: true) : Curve;
        var pieces = Curve.Pieces;
        LeastRate = Curve.LeastRate;
        IsConcave = pieces[0].Fixed >= 0;
        for (var i = 1; i < pieces.Length; i++)
            IsConcave &= Continues(pieces[i - 1], pieces[i]);
        Lines = IsConcave ? pieces : [new Piece(1, Ticks.Endless, 0, LeastRate)];
        Room = lane.Room;
        VehicleCharge = lane.Spec.Tariff.IsPerVehicle ? pieces[0].Fixed : 0;

        // With several measures, light shipments save by sharing too, so a light cell would have no fixed prices.
        (HeavyLines, LightLoad) =
            Lines[0].Fixed > 0 ? (Lines, 0)
            : Room is null ? (Lines[1..], Lines[0].High)
            : ([], Ticks.Endless);
    }

    public int Lane { get; }

    public Curve Curve { get; }

    /// <summary>The most that the rules let a cell carry, or <see cref="Ticks.Endless"/> if all of the lane's freight would fit.</summary>
    public long MostLoad { get; }

    /// <summary>Whether the rules allow no second dispatch.</summary>
    public bool HasOneDispatch { get; }

    /// <summary>Null if only the size is billed.</summary>
    public Room? Room { get; }

    /// <summary>Every charge is a multiple of this, if the lane is billed per vehicle. Otherwise it is 0.</summary>
    public double VehicleCharge { get; }

    /// <summary>No load is billed less for each tick.</summary>
    public double LeastRate { get; }

    /// <summary>Whether the curve is, until it repeats, the lowest of its <see cref="Lines"/>.</summary>
    public bool IsConcave { get; }

    /// <summary>Lines whose lowest never exceeds the curve.</summary>
    public Piece[] Lines { get; }

    /// <summary>The lines with a fixed charge. A dispatch is heavy if it is billed on one, and light if billed by weight alone.</summary>
    public Piece[] HeavyLines { get; }

    /// <summary>The most that a dispatch can carry without being heavy.</summary>
    public long LightLoad { get; }

    /// <summary>What a load adds to any cell's charge, at least. Rounded down, so that no cell sells at this price.</summary>
    public float LeastPrice(long load) =>
        IsConcave ? Math.Max(0, float.BitDecrement((float)(Lines[^1].Rate * load))) : 0;

    /// <summary>Whether the second piece is the flatter, and the two cross between one's end and the other's start.</summary>
    private static bool Continues(Piece first, Piece second) =>
        second.Rate <= first.Rate
        && first.At(first.High) <= second.At(first.High) * (1 + 1e-14)
        && second.At(second.Low) <= first.At(second.Low) * (1 + 1e-14);
}
