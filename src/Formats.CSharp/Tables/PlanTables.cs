namespace PlsNetDesign.Formats;

/// <summary>A plan as tables: its dispatches, and an itinerary for each shipment. Either can be read back.</summary>
internal static class PlanTables
{
    private static readonly string[] MoveColumns = ["lane", "from", "to", "depart", "arrive"];

    /// <summary>A date where the instance has a calendar and the time is a whole second; otherwise the number.</summary>
    public static object Time(InstanceSpec spec, decimal time) =>
        Calendar.toDate(spec, time) is { Millisecond: 0 } date && Calendar.ofDate(spec, date) == time ? date : time;

    public static SheetOut Dispatches(CheckedPlan plan)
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

    public static SheetOut Itineraries(CheckedPlan plan)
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
