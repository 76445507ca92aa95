namespace PlsNetDesign.Reports;

/// <summary>A lane's tariff, drawn as SVG or as text.</summary>
internal sealed class TariffPlot
{
    private const int MostPoints = 400;
    private const int TextWidth = 60;
    private const int TextHeight = 14;

    private readonly Lane lane;
    private readonly Units units;
    private readonly Curve curve;
    private readonly long reach;

    /// <summary>Drawn a little past the heaviest load of interest, and past the first vehicle or the last break.</summary>
    public TariffPlot(Lane lane, Units units, decimal heaviest)
    {
        var feature = lane.Spec.Tariff switch
        {
            Tariff.Piecewise piecewise => piecewise.Segments.Max(segment => segment.UpTo) ?? 0,
            Tariff.WeightBreaks breaks => breaks.Sheet.Breaks[^1].From,
            var counted => Pricing.vehicleOf(counted).Value.Capacity,
        };
        reach = Math.Min(lane.MaxLoad, Ticks.up(Math.Max(1e-6m, 1.15m * Math.Max(feature, heaviest))));
        this.lane = lane;
        this.units = units;
        curve = Curves.compile(lane.Spec.Tariff, reach);
    }

    public Chart Chart()
    {
        // The pieces' own ends keep jumps sharp.
        static (double X, double Y)[] Ends(Piece p) =>
            [(Ticks.toFloat(p.Low), p.At(p.Low)), (Ticks.toFloat(p.High), p.At(p.High))];
        var points =
            curve.CountUpTo(reach) <= MostPoints ? [.. curve.UpTo(reach).SelectMany(Ends)] : Samples(MostPoints);
        var chart = new Chart(
            Titled("Load", units.Size),
            Titled("Charge", units.Cost),
            (0, Ticks.toFloat(reach)),
            (0, 1.05 * points.Max(point => point.Y))
        );
        chart.Line($"Tariff of {lane.Id}", points);
        return chart;
    }

    public string Text()
    {
        var points = Samples(TextWidth);
        var top = Math.Max(1e-9, points.Max(point => point.Y));
        var margin = Figures.Money(top).Length;
        var rows = Enumerable
            .Range(0, TextHeight + 1)
            .Reverse()
            .Select(row =>
                (row % (TextHeight / 2) == 0 ? Figures.Money(top * row / TextHeight) : "").PadLeft(margin)
                + " |"
                + string.Concat(points.Select(point => Math.Round(point.Y / top * TextHeight) == row ? '*' : ' '))
                    .TrimEnd()
            );
        var axis =
            $"{new string(' ', margin)} +{new string('-', TextWidth)}\n{new string(' ', margin + 1)}0{Figures.Format(points[^1].X, "#,0.##"), TextWidth}";
        return $"{Titled("Charge", units.Cost)} against {Titled("load", units.Size)} on {lane.Id}\n{string.Join('\n', rows)}\n{axis}";
    }

    private static string Titled(string title, string unit) => unit.Length == 0 ? title : $"{title} ({unit})";

    private List<(double X, double Y)> Samples(int count) =>
        [
            .. Enumerable
                .Range(1, count)
                .Select(i => (long)((decimal)reach * i / count))
                .Select(load => (Ticks.toFloat(load), curve.Price(load))),
        ];
}
