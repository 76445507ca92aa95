namespace PlsNetDesign.Search;

/// <summary>
/// A multiplier for each of a branch's vehicle limits, as a share of a vehicle's charge, and the steps that move them.
/// An upper limit makes the vehicles of its stretch dearer, and a lower limit makes them cheaper, but never free.
/// </summary>
internal sealed class Surcharges(Relaxation relaxation, double[] start)
{
    private const double MostDiscount = 0.999;

    private readonly VehicleLimit[] limits = relaxation.Branch.Limits;
    private readonly double[] heading = new double[start.Length];

    /// <summary>Negative for a lower limit.</summary>
    public double[] Current { get; } = [.. start];

    public double[] Average { get; } = [.. start];

    /// <summary>Steps along the vehicles that the last subgradient had beyond each limit.</summary>
    public void Step(double length, double averaging)
    {
        foreach (var (i, limit) in limits.Index())
        {
            var (first, end) = relaxation.Cells.Within(limit.Stretch);
            var charges = relaxation.TurnoverOf(first, end);
            var excess = (charges / relaxation.Floors[limit.Stretch.Lane].VehicleCharge) - limit.Vehicles;
            heading[i] +=
                (Math.Clamp(excess, -Tuning.MostExcess, Tuning.MostExcess) - heading[i]) * (1 - Tuning.Momentum);

            var moved = Current[i] + (length * Tuning.SurchargeStep * heading[i]);
            Current[i] = limit.IsUpper ? Math.Max(0, moved) : Math.Min(0, Math.Max(-DiscountLeft(i), moved));
            Average[i] += (Current[i] - Average[i]) * averaging;
        }
    }

    private double DiscountLeft(int limit)
    {
        var left = MostDiscount;
        for (var other = 0; other < limits.Length; other++)
        {
            if (other != limit && limits[other].Stretch.Overlaps(limits[limit].Stretch))
                left += Math.Min(0, Current[other]);
        }

        return left;
    }
}
