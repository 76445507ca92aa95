namespace PlsNetDesign.Reports;

/// <summary>Some lanes and their terminals.</summary>
internal static class NetworkMap
{
    private const double Width = 640;
    private const double Height = 470;
    private const double Margin = 30;

    /// <summary>Past so many terminals, their dots are smaller.</summary>
    private const int ManyTerminals = 40;

    /// <summary>The heaviest arcs come first. Their lanes may belong to several networks, whose terminals are matched by id.</summary>
    public static Markup Draw(IReadOnlyList<Arc> arcs, Network[] networks, string legend)
    {
        var terminals = arcs.SelectMany(arc => new[] { arc.Lane.From, arc.Lane.To }).DistinctBy(t => t.Id).ToList();
        if (terminals.Count == 0)
            return $"<p>There is no lane to show.</p>";

        var at = terminals.Select(t => t.Id).Zip(Fit(MapLayout.Of(networks, terminals))).ToDictionary();
        var labels = new MapLabels(at.Values);
        var radius = terminals.Count > ManyTerminals ? 3.5 : 5.5;
        var basis = MapLayout.HasCoordinates(terminals)
            ? ""
            : " Terminals are placed by travel time, as not all have coordinates.";

        // Thinner strokes keep a map with hundreds of lanes legible.
        var widthPerWeight =
            Math.Clamp(90 / Math.Sqrt(arcs.Count), 7, 12) / Math.Max(double.Epsilon, arcs.Max(arc => arc.Weight));
        Markup Stroke(Arc arc)
        {
            var a = at[arc.Lane.From.Id];
            var b = at[arc.Lane.To.Id];
            var bend = arc.Weight > 0 ? 0.1 : 0.2;
            var x = ((a.X + b.X) / 2) - (bend * (b.Y - a.Y));
            var y = ((a.Y + b.Y) / 2) + (bend * (b.X - a.X));
            var width = arc.Weight > 0 ? 0.6 + (widthPerWeight * arc.Weight) : 1.4;
            return $"""<path class="{arc.Kind}" d="M{a.X} {a.Y}Q{x} {y} {b.X} {b.Y}" stroke-width="{width}" {ReportPage.Ends(arc.Lane)}><title>{arc.Title}</title></path>""";
        }

        Markup Dot(Terminal t) =>
            $"""<g data-terminal="{t.Index}"><title>{Page.Named(t)}</title><circle cx="{at[t.Id].X}" cy="{at[t.Id].Y}" r="{radius}"/>{labels.Place(Figures.Short(t.Id, 12), at[t.Id])}</g>""";
        return $"""
            <svg id="map" viewBox="0 0 {Width} {Height}" role="img" aria-label="Network map">{arcs.Select(
                Stroke
            )}{terminals.Select(Dot)}</svg>
            <p class="hint">{legend} Lanes bend to the right of their direction.{basis}</p>
            """;
    }

    private static IEnumerable<(double X, double Y)> Fit((double X, double Y)[] places)
    {
        var left = places.Min(p => p.X);
        var right = places.Max(p => p.X);
        var top = places.Min(p => p.Y);
        var bottom = places.Max(p => p.Y);
        var scale = Math.Min(
            (Width - (2 * Margin)) / Math.Max(1e-9, right - left),
            (Height - (2 * Margin)) / Math.Max(1e-9, bottom - top)
        );
        var x = (left + right) / 2;
        var y = (top + bottom) / 2;
        return places.Select(p => ((Width / 2) + (scale * (p.X - x)), (Height / 2) + (scale * (p.Y - y))));
    }

    /// <summary>A lane, drawn as wide as a weight. Its kind is a class of the style sheet.</summary>
    public sealed record Arc(Lane Lane, double Weight, string Kind, string Title);
}
