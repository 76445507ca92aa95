namespace PlsNetDesign.Search;

/// <summary>
/// A multiplier for each of a branch's vehicle limits, as a share of a vehicle's charge, and the steps that move them.
/// An upper limit makes the vehicles of its stretch dearer, and a lower limit makes them cheaper, but never free.
/// </summary>
internal sealed class Surcharges(Relaxation relaxation, double[] start) : IDualKind
{
    /// <summary>A surcharge's step for each vehicle beyond its limit, as a multiple of a price's, and the most that count.</summary>
    private const double SurchargeStep = 6;
    private const double MostExcess = 2;

    private const double MostDiscount = 0.999;

    private readonly VehicleLimit[] limits = relaxation.Branch.Limits;
    private readonly double[] heading = new double[start.Length];

    /// <summary>Negative for a lower limit.</summary>
    private readonly double[] current = [.. start];
    private readonly double[] average = [.. start];

    public static void AddTo(Payments payments, PathGraph graph, VehicleLimit[] limits, double[] surcharges)
    {
        foreach (var (limit, surcharge) in limits.Zip(surcharges))
        {
            var (first, end) = payments.Cells.Within(limit.Stretch);
            foreach (ref var scale in payments.Scales.AsSpan(first..end))
                scale += surcharge;
            payments.Allowance += surcharge * limit.Vehicles * graph.Floors[limit.Stretch.Lane].VehicleCharge;
        }
    }

    public Duals WithCurrent(Duals duals) => duals with { Surcharges = current };

    public Duals WithAverage(Duals duals) => duals with { Surcharges = average };

    /// <summary>Steps along the vehicles that the last subgradient had beyond each limit.</summary>
    public void Step(double length, float averaging)
    {
        foreach (var (i, limit) in limits.Index())
        {
            var (first, end) = relaxation.Cells.Within(limit.Stretch);
            var charges = relaxation.TurnoverOf(first, end);
            var excess = (charges / relaxation.Floors[limit.Stretch.Lane].VehicleCharge) - limit.Vehicles;
            heading[i] += (Math.Clamp(excess, -MostExcess, MostExcess) - heading[i]) * (1 - Prices.Momentum);

            var moved = current[i] + (length * SurchargeStep * heading[i]);
            current[i] = limit.IsUpper ? Math.Max(0, moved) : Math.Min(0, Math.Max(-DiscountLeft(i), moved));
            average[i] += (current[i] - average[i]) * averaging;
        }
    }

    private double DiscountLeft(int limit)
    {
        var left = MostDiscount;
        for (var other = 0; other < limits.Length; other++)
        {
            if (other != limit && limits[other].Stretch.Overlaps(limits[limit].Stretch))
                left += Math.Min(0, current[other]);
        }

        return left;
    }
}
