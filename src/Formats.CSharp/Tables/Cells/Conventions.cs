namespace PlsNetDesign.Formats;

/// <summary>How one table writes numbers and dates: as the options say, or as its unambiguous cells agree, or else those of its set.</summary>
internal sealed class Conventions(IEnumerable<string> cells, TableContext context, bool isCommaSeparated)
{
    private readonly ReadOptions options = context.Options;

    private readonly Lazy<DecimalMark> mark = new(() =>
        Agreed(cells, NumberText.Readings, DecimalMark.Point, DecimalMark.Comma)
    );

    private readonly Lazy<DecimalMark> markOfSet = new(() =>
        Agreed(
            context.Values.Where(table => table.IsCommaSeparated == isCommaSeparated).SelectMany(table => table.Texts),
            NumberText.Readings,
            DecimalMark.Point,
            DecimalMark.Comma
        )
    );

    private readonly Lazy<DateOrder> order = new(() =>
        Agreed(cells, DateText.Readings, DateOrder.DayFirst, DateOrder.MonthFirst)
    );

    /// <summary>The number, or else why there is none. One in pounds or miles has a decimal point, if nothing else settles that.</summary>
    public (decimal? Value, string Problem) Number(string text, Unit? unit = null)
    {
        var (point, comma) = NumberText.Readings(text);
        if (point == comma)
            return (
                point,
                "is not a number, or has a unit that does not suit its column. Give a number, and name its unit in the heading's brackets."
            );
        if (options.DecimalMark != DecimalMark.Detect)
            return (
                options.DecimalMark == DecimalMark.Point ? point : comma,
                "does not have the decimal mark that --decimal names. Correct one or the other."
            );
        if (point is null || comma is null)
            return (point ?? comma, "");
        var settled =
            mark.Value != DecimalMark.Detect ? mark.Value
            : isCommaSeparated && text.Contains('.') ? DecimalMark.Point
            : markOfSet.Value == DecimalMark.Detect && unit?.Name is "lb" or "mile" ? DecimalMark.Point
            : markOfSet.Value;
        return (
            settled == DecimalMark.Point ? point
            : settled == DecimalMark.Comma ? comma
            : null,
            $"could be {Figures.Exact(point.Value)} or {Figures.Exact(comma.Value)}, and no other number settles it. Add --decimal point or --decimal comma."
        );
    }

    /// <summary>The date, or else why there is none.</summary>
    public (DateTime? Value, string Problem) Date(string text)
    {
        var (dayFirst, monthFirst) = DateText.Readings(text);
        if (dayFirst == monthFirst)
            return (dayFirst, "is neither a number nor a date. Write a date as 2027-03-01 18:00.");
        if (options.DateOrder != DateOrder.Detect)
            return (
                options.DateOrder == DateOrder.DayFirst ? dayFirst : monthFirst,
                "is no date in the order that --dates names. Correct one or the other."
            );
        if (dayFirst is null || monthFirst is null)
            return (dayFirst ?? monthFirst, "");
        return (
            order.Value == DateOrder.DayFirst ? dayFirst
            : order.Value == DateOrder.MonthFirst ? monthFirst
            : null,
            $"could be {Calendar.format(dayFirst.Value)} or {Calendar.format(monthFirst.Value)}, and nothing else in the file settles it. Add --dates dmy or --dates mdy."
        );
    }

    /// <summary>The one of two conventions that some cell needs while none needs the other; otherwise the default.</summary>
    private static TChoice Agreed<T, TChoice>(
        IEnumerable<string> texts,
        Func<string, (T? First, T? Second)> read,
        TChoice first,
        TChoice second
    )
        where T : struct
        where TChoice : struct
    {
        var needed = texts
            .Select(Cell.TextOf)
            .Select(text => read(CellUnit.Of(text)?.Number ?? text))
            .Where(r => r.First.HasValue != r.Second.HasValue)
            .Select(r => r.First.HasValue ? first : second)
            .Distinct()
            .Take(2)
            .ToList();
        return needed.Count == 1 ? needed[0] : default;
    }
}
