using PlsNetDesign.Formats;

namespace PlsNetDesign.Reports;

/// <summary>The headline figures of a plan's tours, for each fleet.</summary>
internal static class FleetSummary
{
    private const int MostStarts = 12;

    /// <summary>Empty if the plan has no tours. The bounds are known only where the tours have just been made.</summary>
    public static IEnumerable<(string Label, string? Value)> Of(CheckedPlan plan, IReadOnlyList<FleetSize> sizes)
    {
        var spec = plan.Network.Instance.Spec;
        var legs = TourLeg.Of(plan);
        if (legs is [])
            yield break;

        var span = spec.RepeatEvery ?? legs.Max(leg => leg.Depart + leg.Lane.Spec.Time) - legs.Min(leg => leg.Depart);
        foreach (var fleet in legs.GroupBy(leg => leg.Lane.Fleet))
        {
            var name = fleet.Key is null ? "own fleet" : $"fleet {fleet.Key}";
            var vehicles = plan.Plan.Tours.Where(tour => tour.Fleet == fleet.Key).Sum(tour => tour.Vehicles);
            var least = sizes.FirstOrDefault(size => size.Fleet == fleet.Key)?.LeastVehicles;
            var onRoad = span == 0 ? 0 : (double)(fleet.Sum(leg => leg.Lane.Spec.Time) / (span * vehicles));
            yield return (
                name,
                $"{Figures.Count(vehicles)} vehicle{(vehicles == 1 ? "" : "s")}{(least is null ? "" : $"; this plan needs at least {Figures.Count(least.Value)}")}"
            );
            yield return ($"{name} starts at", Starts(fleet));
            yield return ($"{name} on the road", $"{Figures.Percent(onRoad)} of the time");
            yield return ($"{name} runs empty", EmptyDistance(fleet, spec));
        }
        yield return (
            "tours leave out",
            "the fleet's size, which was not part of the plan's cost, and drivers' hours, which are not modelled"
        );
    }

    /// <summary>Where each vehicle makes its first move of the plan or the period.</summary>
    private static string Starts(IEnumerable<TourLeg> fleet)
    {
        var starts = fleet.GroupBy(leg => leg.Vehicle).CountBy(own => own.MinBy(leg => leg.Depart)!.Lane.From.Id);
        return Figures.Few(
            starts.OrderByDescending(start => start.Value).Select(start => $"{start.Key} ({start.Value})"),
            MostStarts
        );
    }

    private static string EmptyDistance(IEnumerable<TourLeg> fleet, InstanceSpec spec)
    {
        var hasDistances = fleet.All(leg => leg.Lane.Spec.Distance is not null);
        double Length(TourLeg leg) => hasDistances ? leg.Lane.Spec.Distance!.Value : leg.Lane.Time;
        var empty = fleet.Where(leg => leg.Dispatch is null).Sum(Length);
        var amount =
            $"{Figures.Format(empty, "#,0.##")} {(hasDistances ? spec.Units.Distance : spec.Units.Time)}".TrimEnd();
        var share = Figures.Percent(empty == 0 ? 0 : empty / fleet.Sum(Length));
        return hasDistances
            ? $"{amount}, {share} of its distance"
            : $"{amount}, {share} of its time on the road, since not all lanes have a distance";
    }
}
