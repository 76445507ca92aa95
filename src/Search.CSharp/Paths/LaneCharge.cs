using System.Runtime.CompilerServices;

namespace PlsNetDesign.Search;

/// <summary>A lane's curve, with a per-vehicle tariff written out so that the hot loops need not follow references for it.</summary>
internal readonly struct LaneCharge(Curve curve, Lane lane)
{
    /// <summary>0 unless the lane is billed per vehicle.</summary>
    private readonly long capacity = lane.Spec.Tariff.IsPerVehicle ? curve.Top : 0;
    private readonly long twoVehicles = lane.Spec.Tariff.IsPerVehicle ? Math.Min(2 * curve.Top, curve.MaxLoad) : 0;
    private readonly double truckload = curve.Pieces[0].Fixed;

    /// <summary>The charge for a billed load above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(long load) =>
        load <= capacity ? truckload
        : load <= twoVehicles ? 2 * truckload
        : curve.Price(load);
}
