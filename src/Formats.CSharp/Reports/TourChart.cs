using PlsNetDesign.Formats;

namespace PlsNetDesign.Reports;

/// <summary>Each vehicle's work as a row of bars.</summary>
internal sealed class TourChart(CheckedPlan plan)
{
    private readonly InstanceSpec spec = plan.Network.Instance.Spec;
    private readonly List<TourLeg> legs = TourLeg.Of(plan);

    /// <summary>Empty if the plan has no tours.</summary>
    public Markup Draw()
    {
        if (legs is [])
            return Markup.Empty;
        var axis = new TimeAxis(plan, legs.Select(leg => (leg.Depart, leg.Depart + leg.Lane.Spec.Time)));
        var rows = legs.GroupBy(leg => leg.Tour).SelectMany(tour => Rows(axis, [.. tour]));
        return $"""
            <section class="wide"><h2>Vehicles</h2><div id="tours" tabindex="0" role="region" aria-label="Vehicles over time">{axis.Draw(
                axis.Zone
            )}{rows}</div>
            <p class="hint">Dark bars are loaded runs, and grey ones empty. The vehicles of one tour take each other's rows in turn.{axis.Hint}</p></section>
            """;
    }

    private IEnumerable<Markup> Rows(TimeAxis axis, TourLeg[] tour)
    {
        var first = tour.Min(leg => leg.Vehicle);
        var bars = Enumerable
            .Range(0, plan.Plan.Tours[tour[0].Tour].Vehicles)
            .Select(_ => new List<Markup>())
            .ToArray();
        foreach (var leg in tour)
        {
            // A bar past the axis's end belongs to the vehicle that has the tour's next period.
            var laps = (int)((leg.Depart - axis.Wrapped(leg.Depart)) / spec.RepeatEvery ?? 0);
            var title = leg.Dispatch is { } d
                ? ReportPage.Describe(d, spec)
                : $"{leg.Lane.Id} at {Calendar.showIn(spec, leg.Lane.From.Zone, leg.Depart)}: empty";
            foreach (var (part, (left, width)) in axis.Bars(leg.Depart, leg.Lane.Spec.Time).Index())
                bars[(leg.Vehicle - first + laps + part + bars.Length) % bars.Length]
                    .Add(
                        $"""<i class="{(leg.Dispatch is null ? "idle" : "shared")}" style="left:{left}%;width:{width}%;--track:0" title="{title}"></i>"""
                    );
        }
        return bars.Select(
            (own, i) =>
                Markup.Of(
                    $"""<div class="lane vehicle" style="--tracks:1"><b title="Tour {tour[0].Tour + 1}">{tour[0].Lane.Fleet ?? "vehicle"} {first + i + 1}</b><span>{own}</span></div>"""
                )
        );
    }
}
