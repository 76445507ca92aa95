namespace PlsNetDesign.Formats;

/// <summary>A plan as tables: its dispatches, and an itinerary for each shipment. Either can be read back.</summary>
internal static class PlanTables
{
    private static readonly string[] MoveColumns = ["lane", "from", "to", "depart", "arrive"];

    /// <summary>A date where the instance has a calendar and the time is a whole second; otherwise the number.</summary>
    public static object Time(InstanceSpec spec, decimal time) =>
        Calendar.toDate(spec, time) is { Millisecond: 0 } date && Calendar.ofDate(spec, date) == time ? date : time;

    /// <summary>Every table that a plan can have, the dispatches first.</summary>
public static string[] Names { get; } = ["dispatches", "itineraries", "outsourced", "empties"];

/// <summary>Those that apply to its instance.</summary>
public static IEnumerable<SheetOut> Of(CheckedPlan plan) {
yield return Dispatches(plan);
yield return Itineraries(plan);
if (plan.Network.Shipments.Any(k => k.CanBeOutsourced))
 yield return new("outsourced", ["shipment", "cost"], [.. plan.Outsourced.Select(k => new object?[] { k.Id, k.OutsourceCost })]);
if (plan.Network.Graph.Fleet.Lanes is not [])
 yield return new("empties", ["lane", "from", "to", "vehicles", "cost"], [.. plan.Empties.Select(object?[] (run) => [run.Key.Id, run.Key.From.Id, run.Key.To.Id, run.Value, run.Value * run.Key.Spec.Conditions.EmptyCost])]);
}

private static SheetOut Dispatches(CheckedPlan plan)
    {
        var spec = plan.Network.Instance.Spec;
        object?[] Row(PricedDispatch d, int i) =>
            [i + 1, .. Move(spec, d), IdList.Join(d.Shipments.Select(k => k.Id)), d.Load, Math.Round(d.Cost, 6)];
        return new(
            "dispatches",
            ["dispatch", .. MoveColumns, "shipments", "load", "cost"],
            [.. plan.Dispatches.Select(Row)]
        );
    }

    private static SheetOut Itineraries(CheckedPlan plan)
    {
        var spec = plan.Network.Instance.Spec;
        var numbers = plan.Dispatches.Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        object?[] Row(Shipment k, PricedDispatch d, int i) =>
            [k.Id, i + 1, numbers[d], .. Move(spec, d), Time(spec, k.Spec.Due), k.Spec.Size, d.Shipments.Count - 1];
        var rows = plan.Network.Shipments.SelectMany(k => plan.Itinerary(k).Select((d, i) => Row(k, d, i)));
        return new(
            "itineraries",
            ["shipment", "leg", "dispatch", .. MoveColumns, "due", "size", "companions"],
            [.. rows]
        );
    }

    private static object?[] Move(InstanceSpec spec, PricedDispatch d) =>
        [d.Lane.Id, d.Lane.From.Id, d.Lane.To.Id, Time(spec, d.Depart), Time(spec, d.Arrive)];
}
