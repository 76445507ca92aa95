namespace PlsNetDesign.Reports;

/// <summary>Puts each label on a free side of its dot. One that finds none only shows when its terminal is pointed at.</summary>
internal sealed class MapLabels(IEnumerable<(double X, double Y)> dots)
{
    /// <summary>Generous for the map's font, whichever that is.</summary>
    private const double LetterWidth = 8.5;
    private const double LineHeight = 14;
    private const double DotSize = 5;

    private readonly List<Box> taken = [.. dots.Select(dot => new Box(dot.X, dot.Y, DotSize, DotSize))];

    public Markup Place(string text, (double X, double Y) dot)
    {
        var width = (LetterWidth * text.Length) + 2;
        var across = DotSize + (width / 2);
        var up = DotSize + (LineHeight / 2);
        (double X, double Y)[] sides = [(0, -up), (0, up), (across, 0), (-across, 0)];
        var boxes = Array.ConvertAll(sides, side => new Box(dot.X + side.X, dot.Y + side.Y, width, LineHeight));
        var free = Array.FindIndex(boxes, box => !taken.Exists(box.Overlaps));
        var chosen = boxes[Math.Max(0, free)];
        if (free >= 0)
            taken.Add(chosen);
        return $"""<text x="{chosen.X}" y="{chosen.Y + 4}"{Markup.Trusted(free < 0 ? " class=crowded" : "")}>{text}</text>""";
    }

    /// <summary>By its centre.</summary>
    private sealed record Box(double X, double Y, double Width, double Height)
    {
        public bool Overlaps(Box other) =>
            2 * Math.Abs(X - other.X) < Width + other.Width && 2 * Math.Abs(Y - other.Y) < Height + other.Height;
    }
}
