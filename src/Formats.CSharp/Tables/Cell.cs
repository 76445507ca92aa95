using System.Globalization;

namespace PlsNetDesign.Formats;

/// <summary>A time in a table: a number in the instance's own unit, or a date.</summary>
internal readonly record struct When(decimal Number, DateTime? Date)
{
    /// <summary>Excel's dates are fractions of a day, so they are taken to the nearest second.</summary>
    public static When OfExcel(DateTime date) =>
        new(
            0,
            new DateTime(
                (date.Ticks + (TimeSpan.TicksPerSecond / 2)) / TimeSpan.TicksPerSecond * TimeSpan.TicksPerSecond
            )
        );
}

/// <summary>A cell. Reading it as what it is not records a finding and gives a harmless stand-in.</summary>
internal readonly struct Cell(TableRow row, int column, string name)
{
    /// <summary>Excel stores a duration as a date counted from here.</summary>
    private static readonly DateTime ExcelZero = new(1899, 12, 31);

    /// <summary>What spreadsheets and scripts put for "nothing".</summary>
    private static readonly HashSet<string> Blanks = new(
        ["", "-", "–", "—", "n/a", "NA", "null", "NaN", "None"],
        StringComparer.OrdinalIgnoreCase
    );

    public string Place => $"{row.Place}, column {Findings.Quote(column < 0 ? name : row.Table.Header[column])}";

    /// <summary>Null when the cell is empty, so that <c>?.</c> reads an optional name.</summary>
    public Cell? Optional => TextOf(Value).Length == 0 ? null : this;

    /// <summary>Null also when the cell holds a dash, "n/a" or the like, which no number is.</summary>
    public Cell? OptionalNumber => Blanks.Contains(TextOf(Value)) ? null : this;

    private object? Value => row.Raw(column);

    public static string TextOf(object? value) =>
        value switch
        {
            null => "",
            string text => Csv.Unguard(Unwrap(text.Replace('\u00A0', ' ').Trim().Trim('\u200B', '\uFEFF').Trim())),
            PaddedNumber padded => padded.Text,
            DateTime date => Calendar.format(date),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public void Report(string message) => row.Table.Findings.Add(Place, message);

    public string Text()
    {
        if (Optional is null)
            Report("The cell is empty. Fill it in, or remove the row.");
        return Optional is null ? $"row {row.Number} {name}" : TextOf(Value);
    }

    /// <summary>A worksheet's number is taken to the 15 digits that Excel shows, so that a computed 0.1 + 0.2 is 0.3.</summary>
    public decimal Decimal() =>
        (Value is PaddedNumber padded ? padded.Value : Value) switch
        {
            double number when Math.Abs(number) < 1e28 => (decimal)number,
            _ => Require(row.Table.Conventions.Number(TextOf(Value))) ?? 1,
        };

    public double Double() =>
        Value is double number ? number : double.Parse(Figures.Exact(Decimal()), CultureInfo.InvariantCulture);

    public int Integer()
    {
        var value = Decimal();
        return Require<int>(
                (
                    decimal.IsInteger(value) && Math.Abs(value) <= int.MaxValue ? (int)value : null,
                    "is not a whole number below 2 billion. Give one."
                )
            ) ?? 1;
    }

    public bool Boolean() =>
        Require<bool>(
            (
                TextOf(Value).ToUpperInvariant() switch
                {
                    "YES" or "Y" or "TRUE" or "1" or "X" => true,
                    "NO" or "N" or "FALSE" or "0" => false,
                    _ => null,
                },
                "is neither yes nor no. Give one of those."
            )
        ) ?? false;

    /// <summary>A travel time written h:mm, in seconds; null for one written as a plain number.</summary>
    public decimal? ClockSeconds() =>
        Value switch
        {
            TimeSpan span => Math.Round((decimal)span.TotalSeconds),
            DateTime { Year: <= 1900 } date => Math.Round(
                (decimal)(date - (date < ExcelZero ? date.Date : ExcelZero)).TotalSeconds
            ),
            _ => DateText.Seconds(TextOf(Value)),
        };

    public When? When() =>
        Value switch
        {
            DateTime { Year: > 1900 and < 9999 } date => Formats.When.OfExcel(date),
            _ when Value is double || NumberText.Readings(TextOf(Value)) != (null, null) => new When(Decimal(), null),
            _ => Require(row.Table.Conventions.Date(TextOf(Value))) is { } date ? new When(0, date) : null,
        };

    /// <summary>Exports write ="007" to stop Excel dropping the zeros.</summary>
    private static string Unwrap(string text) =>
        text is ['=', '"', .. var inner, '"'] && inner.All(char.IsLetterOrDigit) ? inner : text;

    private T? Require<T>((T? Value, string Problem) reading)
        where T : struct
    {
        if (reading.Value is null)
            Report(
                Optional is null
                    ? "The cell is empty. Fill it in, or remove the row."
                    : $"{Findings.Quote(TextOf(Value))} {reading.Problem}"
            );
        return reading.Value;
    }
}
