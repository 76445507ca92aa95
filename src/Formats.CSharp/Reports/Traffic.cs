namespace PlsNetDesign.Reports;

/// <summary>The figures by which plans are compared, beside their cost.</summary>
internal sealed class Traffic(CheckedPlan plan)
{
    /// <summary>Loaded and empty. A dispatch whose tariff counts no vehicles is one.</summary>
    public double VehicleRuns => Runs.Sum(run => run.Vehicles);

    /// <summary>Of all those runs. Null unless each of their lanes has a distance.</summary>
    public double? Distance =>
        Runs.Any() && Runs.All(run => run.Lane.Spec.Distance is not null)
            ? Runs.Sum(run => run.Vehicles * run.Lane.Spec.Distance)
            : null;

    public double Transfers => plan.Network.Shipments.Sum(k => Math.Max(0, plan.Itinerary(k).Length - 1));

    /// <summary>The share of the shipments that is delivered by its due time, among those that are not outsourced.</summary>
    public double? OnTime =>
        plan.Network.Shipments.Except(plan.Outsourced).Average(k => (double?)(IsOnTime(k) ? 1 : 0));

    private IEnumerable<(Lane Lane, double Vehicles)> Runs =>
        plan
            .Dispatches.Select(d => (d.Lane, (double)d.Vehicles))
            .Concat(plan.Empties.Select(run => (run.Key, (double)run.Value)));

    private bool IsOnTime(Shipment k) =>
        plan.Passages(k) is [.., { Dispatch.Unloaded: not null } last]
        && last.Dispatch.Lane.To == k.To
        && last.Unloaded <= k.Spec.Due;
}
