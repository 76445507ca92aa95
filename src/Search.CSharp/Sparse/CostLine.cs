namespace PlsNetDesign.Search;

/// <summary>
/// One way to be charged in the linear relaxation: a fixed charge for each vehicle, which holds some capacity, and a
/// rate for each tick of load.
/// </summary>
internal readonly record struct CostLine(double Fixed, double Rate, double Capacity)
{
    /// <summary>Lines such that any dispatch can be shared among them, with one vehicle or more on each, at no more than its charge.</summary>
    public static CostLine[] Of(Tariff tariff)
    {
        var lines = All(tariff).Distinct().ToList();
        return [.. lines.Where(line => !lines.Exists(other => other != line && other.Beats(line)))];
    }

    private static IEnumerable<CostLine> All(Tariff tariff) =>
        tariff is Tariff.MixedFleet mixed
            ? [new(mixed.Vehicle.TruckloadCost, 0, Ticks.down(mixed.Vehicle.Capacity)), .. All(mixed.Outsourced)]
            : Curves.compile(tariff, 1).Pieces.Select(Under);

    /// <summary>A line that charges no load of a piece more than the piece does.</summary>
    private static CostLine Under(Piece piece)
    {
        var high = piece.High >= Ticks.Endless ? double.PositiveInfinity : piece.High;
        var first = Math.Max(0, piece.At(piece.Low));
        return piece switch
        {
            { Rate: < 0 } => new(Math.Max(0, piece.At(piece.High)), 0, high),
            { Fixed: > 0 } => new(piece.Fixed, piece.Rate, high),
            { Low: 1 } => new(0, first, double.PositiveInfinity),

            // The charge for each tick never falls along this piece, so its lightest load serves as the vehicle.
            _ => new(first, 0, piece.Low),
        };
    }

    private bool Beats(CostLine other) => Fixed <= other.Fixed && Rate <= other.Rate && Capacity >= other.Capacity;
}
