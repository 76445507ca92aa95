namespace PlsNetDesign.Reports;

/// <summary>The terminals and lanes that a plan uses, each lane as wide as its load.</summary>
internal static class NetworkMap
{
    private const double Width = 640;
    private const double Height = 520;
    private const double Margin = 36;

    public static Markup Draw(Network network, IReadOnlyList<IGrouping<Lane, PricedDispatch>> lanes)
    {
        var terminals = lanes
            .SelectMany(lane => new[] { lane.Key.From, lane.Key.To })
            .Distinct()
            .OrderBy(t => t.Index)
            .ToList();
        if (terminals.Count == 0)
            return $"<p>Nothing is dispatched.</p>";
        var at = terminals.Zip(Fit(MapLayout.Of(network, terminals))).ToDictionary();
        var heaviest = lanes.Max(Load);
        var basis = MapLayout.HasCoordinates(terminals)
            ? "Terminals are at their coordinates."
            : "Terminals are placed by travel time, as not all have coordinates.";

        // Thinner strokes keep a map with hundreds of lanes legible.
        var widest = Math.Clamp(90 / Math.Sqrt(lanes.Count), 4, 12);
        Markup Arc(IGrouping<Lane, PricedDispatch> lane)
        {
            var (a, b) = (at[lane.Key.From], at[lane.Key.To]);
            var (x, y) = (((a.X + b.X) / 2) - (0.1 * (b.Y - a.Y)), ((a.Y + b.Y) / 2) + (0.1 * (b.X - a.X)));
            var title = $"{lane.Key.Id}: {Figures.Format(Load(lane), "#,0.##")} in {lane.Count()} dispatches";
            return $"""<path d="M{a.X} {a.Y}Q{x} {y} {b.X} {b.Y}" stroke-width="{0.6 + (widest * Load(lane) / heaviest)}" data-lane="{lane.Key.Index}"><title>{title}</title></path>""";
        }

        Markup Dot(Terminal t) =>
            $"""<circle cx="{at[t].X}" cy="{at[t].Y}" r="4.5"><title>{t.Id} {t.Spec.Name}</title></circle><text x="{at[t].X}" y="{at[t].Y - 8}">{Figures.Short(t.Id, 12)}</text>""";
        return $"""
            <svg id="map" viewBox="0 0 {Width} {Height}" role="img" aria-label="Network map">{lanes.Select(
                Arc
            )}{terminals.Select(Dot)}</svg>
            <p class="hint">A lane is as wide as its load, and bends to the right of its direction. {basis}</p>
            """;
    }

    private static double Load(IEnumerable<PricedDispatch> dispatches) =>
        (double)dispatches.Sum(dispatch => dispatch.Load);

    private static IEnumerable<(double X, double Y)> Fit((double X, double Y)[] places)
    {
        var (left, right) = (places.Min(p => p.X), places.Max(p => p.X));
        var (top, bottom) = (places.Min(p => p.Y), places.Max(p => p.Y));
        var scale = Math.Min(
            (Width - (2 * Margin)) / Math.Max(1e-9, right - left),
            (Height - (2 * Margin)) / Math.Max(1e-9, bottom - top)
        );
        var (x, y) = ((left + right) / 2, (top + bottom) / 2);
        return places.Select(p => ((Width / 2) + (scale * (p.X - x)), (Height / 2) + (scale * (p.Y - y))));
    }
}
