namespace PlsNetDesign.Formats;

/// <summary>How one file writes numbers and dates: as the options say, or as all its unambiguous cells agree.</summary>
internal sealed class Conventions(IEnumerable<string> cells, ReadOptions options, bool isCommaSeparated)
{
    private readonly Lazy<DecimalMark> mark = new(() =>
        Agreed(cells.Select(cell => NumberText.Readings(Cell.TextOf(cell))), DecimalMark.Point, DecimalMark.Comma)
    );
    private readonly Lazy<DateOrder> order = new(() =>
        Agreed(cells.Select(cell => DateText.Readings(Cell.TextOf(cell))), DateOrder.DayFirst, DateOrder.MonthFirst)
    );

    /// <summary>The number, or else why there is none.</summary>
    public (decimal? Value, string Problem) Number(string text)
    {
        var (point, comma) = NumberText.Readings(text);
        if (point == comma)
            return (point, "is not a number. Give one, without a unit.");
        if (options.DecimalMark != DecimalMark.Detect)
            return (
                options.DecimalMark == DecimalMark.Point ? point : comma,
                "does not have the decimal mark that --decimal names. Correct one or the other."
            );
        if (point is null || comma is null)
            return (point ?? comma, "");
        var settled =
            mark.Value == DecimalMark.Detect && isCommaSeparated && text.Contains('.') ? DecimalMark.Point : mark.Value;
        return (
            settled == DecimalMark.Point ? point
            : settled == DecimalMark.Comma ? comma
            : null,
            $"could be {Figures.Exact(point.Value)} or {Figures.Exact(comma.Value)}, and nothing else in the file settles it. Add --decimal point or --decimal comma."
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
        IEnumerable<(T? First, T? Second)> readings,
        TChoice first,
        TChoice second
    )
        where T : struct
        where TChoice : struct
    {
        var needed = readings
            .Where(r => r.First.HasValue != r.Second.HasValue)
            .Select(r => r.First.HasValue ? first : second)
            .Distinct()
            .Take(2)
            .ToList();
        return needed.Count == 1 ? needed[0] : default;
    }
}
