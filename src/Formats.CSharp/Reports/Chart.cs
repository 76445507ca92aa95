namespace PlsNetDesign.Reports;

/// <summary>A small SVG chart with two linear axes. It carries its own colours, so that it also works as a file.</summary>
internal sealed class Chart(
    string xTitle,
    string yTitle,
    (double Low, double High) xRange,
    (double Low, double High) yRange
)
{
    private const double Width = 560;
    private const double Height = 320;
    private const double Left = 78;
    private const double Right = Width - 22;
    private const double Top = 30;
    private const double Bottom = Height - 46;

    /// <summary>The Okabe-Ito colours, which stay distinct under colour blindness.</summary>
    private static readonly string[] Colours =
    [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#cc79a7",
        "#e69f00",
        "#56b4e9",
        "#000000",
    ];

    private readonly List<Markup> layers = [];
    private double legendLeft = Left;
    private int series;

    public Func<double, string> XLabel { get; init; } = Label;

    public Markup Svg =>
        $"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {Width} {Height}" font-family="system-ui, sans-serif" font-size="12" fill="#333" role="img" aria-label="{yTitle} against {xTitle}">
            <rect width="{Width}" height="{Height}" fill="#fff"/>
            {Ticks(yRange).Select(y =>
                Markup.Of(
                    $"""<path d="M{Left} {Y(y)}H{Right}" stroke="#e4e7eb"/><text x="{Left - 6}" y="{Y(y) + 4}" text-anchor="end">{Label(y)}</text>"""
                )
            )}
            {Ticks(xRange).Select(x =>
                Markup.Of(
                    $"""<path d="M{X(x)} {Bottom}v4" stroke="#888"/><text x="{X(x)}" y="{Bottom + 17}" text-anchor="middle">{XLabel(x)}</text>"""
                )
            )}
            <path d="M{Left} {Top}V{Bottom}H{Right}" stroke="#888" fill="none"/>
            <text x="{(Left + Right) / 2}" y="{Height - 8}" text-anchor="middle">{xTitle}</text>
            <text transform="translate(14 {(Top + Bottom) / 2}) rotate(-90)" text-anchor="middle">{yTitle}</text>
            {layers}</svg>
            """;

    /// <summary>About five round values within a range.</summary>
    public static IEnumerable<double> Ticks((double Low, double High) range)
    {
        var rough = Span(range) / 6;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = power * Array.Find<double>([1, 2, 5, 10], factor => factor * power >= rough * (1 - 1e-9));
        var first = Math.Ceiling(range.Low / step);
        return Enumerable
            .Range(0, 8)
            .Select(i => (first + i) * step)
            .TakeWhile(tick => tick <= range.Low + (Span(range) * (1 + 1e-9)));
    }

    public void Line(string name, IEnumerable<(double X, double Y)> points)
    {
        var colour = Colours[series++ % Colours.Length];
        layers.Add(
            $"""<polyline points="{points.Select(p => Markup.Of($"{X(p.X)},{Y(p.Y)} "))}" fill="none" stroke="{colour}" stroke-width="2"/>"""
        );
        layers.Add(
            $"""<path d="M{legendLeft} 14h14" stroke="{colour}" stroke-width="3"/><text x="{legendLeft + 18}" y="18">{name}</text>"""
        );
        legendLeft += 34 + (6.5 * name.Length);
    }

    /// <summary>A line that holds each value until the next point, and the last to the end of the axis.</summary>
    public void Steps(string name, IReadOnlyList<(double X, double Y)> points) =>
        Line(
            name,
            points.SelectMany((p, i) => new[] { p, (i + 1 < points.Count ? points[i + 1].X : xRange.High, p.Y) })
        );

    /// <summary>A dot for a dispatch, which the report's script can light up.</summary>
    public void Dot(double x, double y, int dispatch, string title) =>
        layers.Add(
            $"""<circle cx="{X(x)}" cy="{Y(y)}" r="5" fill="{Colours[2]}" fill-opacity=".75" data-dispatch="{dispatch}"><title>{title}</title></circle>"""
        );

    public override string ToString() => Svg.ToString();

    private static string Label(double value) => Figures.Format(value + 0.0, "#,0.######");

    private static double Span((double Low, double High) range) => range.High > range.Low ? range.High - range.Low : 1;

    private double X(double x) => Left + ((x - xRange.Low) / Span(xRange) * (Right - Left));

    private double Y(double y) =>
        Bottom - ((Math.Clamp(y, yRange.Low, yRange.Low + Span(yRange)) - yRange.Low) / Span(yRange) * (Bottom - Top));
}
