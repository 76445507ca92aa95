namespace PlsNetDesign.Reports;

/// <summary>The headline figures of a plan.</summary>
internal static class Summary
{
    public static IEnumerable<(string Label, string? Value)> Of(SolveResult result, CheckedPlan plan) =>
        [
            ("instance", Name(plan)),
            ("method", result.MethodName),
            ("status", result.StatusName),
            ("cost", Money(plan, plan.Cost)),
            ("bound", result.Bound is { } bound ? Money(plan, bound) : "none proved"),
            ("gap", result.Gap is null ? null : Figures.Percent(result.Gap)),
            (
                "restricted",
                result.Restricted is { Bound: { } own }
                    ? $"bound {Money(plan, own)}, gap {Figures.Percent(SolveResult.GapBetween(plan.Cost, own))}"
                    : null
            ),
            .. result.BoundCovers.Select(scope => ("bound covers", (string?)scope)),
            ("rules applied", Rules(plan)),
            .. Freight(plan, result.Baseline),
            .. StartChanges.Of(result)?.Facts() ?? [],
            .. FleetSummary.Of(plan, result.Fleets),
            ("warning", result.PathsTruncated ? "paths were truncated by a size limit" : null),
            ("time", Figures.Seconds(result.Elapsed.TotalSeconds) + " s"),
        ];

    public static IEnumerable<(string Label, string? Value)> Of(CheckedPlan plan, CheckedPlan? baseline) =>
        [
            ("instance", Name(plan)),
            ("plan", plan.IsValid ? "valid" : "not valid"),
            ("cost", double.IsFinite(plan.Cost) ? Money(plan, plan.Cost) : null),
            ("rules applied", Rules(plan)),
            .. double.IsFinite(plan.Cost) ? Freight(plan, baseline) : [],
            .. FleetSummary.Of(plan, []),
        ];

    /// <summary>The same for people who have not read the manual.</summary>
    public static IEnumerable<(string Label, string? Value)> InWords(SolveResult result, CheckedPlan plan) =>
        Of(result, plan)
            .Select(fact =>
                fact.Label switch
                {
                    "method" or "status" or "gap" => (fact.Label, null),
                    "bound" => (
                        "proved",
                        result.Bound is { } bound
                            ? Quality(plan, bound, result.Status == SolveStatus.Optimal)
                            : "valid, but not how close to the best"
                    ),
                    "bound covers" => ("that proof covers", fact.Value),
                    "restricted" => ("for a narrower problem only", fact.Value),
                    "time" => ("solved in", fact.Value),
                    _ => fact,
                }
            );

    /// <summary>The gap is rounded up, so that the words stay true.</summary>
    public static string Quality(CheckedPlan plan, double bound, bool isOptimal) =>
        isOptimal
            ? "the best possible"
            : $"within {Figures.Format(Math.Ceiling(1000 * (SolveResult.GapBetween(plan.Cost, bound) ?? 1)) / 10, "0.#")}% of the best possible";

    public static string PartInWords(string part) =>
        part switch
        {
            "linehaul" => "Transport",
            "handling" => "Handling and transfers",
            "late" => "Lateness",
            "outsourced" => "Outsourcing",
            "empties" => "Empty runs",
            _ => $"Penalty: {part}",
        };

    public static string Money(CheckedPlan plan, double amount) =>
        $"{Figures.Money(amount)} {plan.Network.Instance.Spec.Units.Cost}".TrimEnd();

    private static string? Rules(CheckedPlan plan) =>
        plan.Rules is []
            ? null
            : string.Join(", ", plan.Rules.Select(rule => rule.Value > 1 ? $"{rule.Key} ({rule.Value})" : rule.Key));

    private static string? Repeating(InstanceSpec spec)
    {
        if (spec.RepeatEvery is not { } every)
            return null;
        var period = Calendar.daysInPeriod(spec) switch
        {
            7 => "week",
            1 => "day",
            _ => $"{Figures.Exact(every)} {spec.Units.Time}".TrimEnd(),
        };
        var zones = spec
            .Terminals.Select(t => t.Conditions.TimeZone)
            .OfType<string>()
            .Distinct()
            .Where(_ => spec.TimeZero is not null);
        var offsets = zones.Select(zone =>
            $", {zone} at {Zones.showOffset(Zones.intervalAt(spec, zone, default).WallOffset)}"
        );
        return $"every {period}{string.Concat(offsets)}; figures are for one period";
    }

    private static string? Some(double count, string noun) =>
        count == 0 ? null : $"{Figures.Count(count)} {noun}{(count == 1 ? "" : "s")}";

    private static string Name(CheckedPlan plan) =>
        $"{plan.Network.Instance.Name} ({Figures.Count(plan.Network.Shipments.Count)} shipments)";

    private static IEnumerable<(string, string?)> Freight(CheckedPlan plan, CheckedPlan? baseline)
    {
        var traffic = new Traffic(plan);
        if (plan.BeyondDispatches > 0)
            yield return (
                "made up of",
                string.Join(
                    ", ",
                    plan.Costs.Where(part => part.Value != 0).Select(part => $"{part.Key} {Figures.Money(part.Value)}")
                )
            );
        yield return ("repeats", Repeating(plan.Network.Instance.Spec));
        yield return ("dispatches", Figures.Count(plan.Dispatches.Count));
        yield return ("late", Some(plan.Network.Shipments.Count(k => plan.Lateness(k) > 0), "shipment"));
        yield return ("outsourced", Some(plan.Outsourced.Count, "shipment"));
        yield return (
            "empty runs",
            plan.Empties.Count == 0 ? null : Some(plan.Empties.Sum(run => (double)run.Value), "vehicle")
        );
        yield return (
            "skipped",
            Some(plan.Network.Instance.Skipped.Count, "shipment") is { } skipped
                ? $"{skipped} that no path can deliver, left out of the cost: {Figures.Few(plan.Network.Instance.Skipped.Select(k => k.Key), 10)}"
                : null
        );
        yield return ("vehicle fill", plan.Fill is null ? null : Figures.Percent(plan.Fill));
        yield return (
            "distance",
            traffic.Distance is { } distance
                ? $"{Figures.Count(distance)} {plan.Network.Instance.Spec.Units.Distance}".TrimEnd()
                : null
        );
        if (baseline is not null)
            yield return (
                "saving",
                Saving(
                    plan,
                    baseline.Cost,
                    $"the baseline of {Money(plan, baseline.Cost)}{(baseline.IsValid ? "" : ", which is not a valid plan")}"
                )
            );
        else if (plan is { IsValid: true, Penalties: 0 })
            yield return ("saving", Saving(plan, plan.Network.CostAlone, "sending each shipment alone"));
    }

    private static string? Saving(CheckedPlan plan, double otherCost, string other)
    {
        var saving = Math.Abs(otherCost - plan.Cost) <= 1e-9 * otherCost ? 0 : otherCost - plan.Cost;
        return otherCost is > 0 and < double.PositiveInfinity
            ? $"{Money(plan, saving)} ({Figures.Percent(saving / otherCost)}) against {other}"
            : null;
    }
}
