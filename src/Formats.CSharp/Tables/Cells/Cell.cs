using System.Globalization;

namespace PlsNetDesign.Formats;

/// <summary>A time in a table: a number in the instance's own unit, or a date.</summary>
internal readonly record struct When(decimal Number, DateTime? Date, bool HasTime = true)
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
internal readonly struct Cell(TableRow row, int column, string name, string? part = null)
{
    /// <summary>What spreadsheets and scripts put for "nothing".</summary>
    private static readonly HashSet<string> Blanks = new(
        ["", "-", "–", "—", "n/a", "NA", "null", "NaN", "None"],
        StringComparer.OrdinalIgnoreCase
    );

    public string Place => $"{row.Place}, column {Findings.Quote(column < 0 ? name : row.Table.Header[column])}";

    /// <summary>Null when the cell is empty, so that <c>?.</c> reads an optional name.</summary>
    public Cell? Optional => TextOf(Value).Length == 0 ? null : this;

    /// <summary>Null also when the cell holds a dash, "n/a" or the like, which no number is.</summary>
    public Cell? OptionalNumber => IsBlank(Value) ? null : this;

    /// <summary>Its text with the spaces that quotes kept around it; null if it holds no text.</summary>
    public string? Verbatim => Value is string text ? Csv.Unguard(text) : null;

    public TableRow Row => row;

    /// <summary>Of the column that it is read as.</summary>
    public string Name => name;

    /// <summary>What to write to show the same in another table.</summary>
    public object? Copy =>
        Value switch
        {
            double or DateTime => Value,
            DateOnly day => day.ToDateTime(default),
            _ => Optional is null || Value is Workbook.UnsavedFormula ? null : TextOf(Value),
        };

    /// <summary>The unit of its number: what the cell itself states, and otherwise what its heading does.</summary>
    public StatedUnit Unit =>
        OwnUnit is { Unit: var own } && !row.Table.HasOneUnit(name)
            ? new(own.Of ?? row.Table.UnitOf(name).Of, own.Per ?? row.Table.UnitOf(name).Per)
            : row.Table.UnitOf(name);

    /// <summary>Null unless the cell states a unit that suits its column.</summary>
    public CellUnit? OwnUnit =>
        Value is string
        && CellUnit.Of(TextOf(Value)) is { } own
        && row.Table.QuantityOf(name) is not (Quantity.Name or Quantity.Count) and var quantity
        && own.Unit.Suits(quantity)
            ? own
            : null;

    /// <summary>Its text without any unit after the number.</summary>
    public string NumberPart => OwnUnit?.Number ?? TextOf(Value);

    private object? Value => part ?? row.Raw(column);

    /// <summary>Why it holds nothing that can be read.</summary>
    private string? Fault =>
        Optional is null ? "The cell is empty. Fill it in, or remove the row."
        : Value is Workbook.UnsavedFormula
            ? "The formula has no saved value. Open the workbook in a spreadsheet program, and save it."
        : null;

    /// <summary>The same cell, read as a part of its text.</summary>
    public Cell Reading(string text) => new(row, column, name, text);

    public static bool IsBlank(object? value) => Blanks.Contains(TextOf(value));

    public static string TextOf(object? value) =>
        value switch
        {
            null => "",
            string text => Csv.Unguard(Unwrap(text.Replace('\u00A0', ' ').Trim().Trim('\u200B', '\uFEFF').Trim())),
            FormattedNumber shown => shown.Text,
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            DateTime date => Calendar.format(date),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public void Report(string message, string? cause = null) => row.Table.Findings.Add(Place, message, cause);

    public void Warn(string message, string? cause = null) => row.Table.Findings.Warn(Place, message, cause);

    /// <summary>Reports a problem with its whole column.</summary>
    public void ReportColumn(string message) => row.Table.Report(name, message);

    public string Text()
    {
        if (Fault is { } fault)
            Report(fault);
        return Optional is null ? $"row {row.Number} {name}" : TextOf(Value);
    }

    /// <summary>A worksheet's number is taken to the 15 digits that Excel shows, so that a computed 0.1 + 0.2 is 0.3.</summary>
    public decimal Decimal() =>
        (Value is FormattedNumber shown ? shown.Value : Value) switch
        {
            double number when Math.Abs(number) < 1e28 => (decimal)number,
            _ => InColumnsUnit(Require(row.Table.Conventions.Number(NumberPart, OwnUnit?.Unit.Of)) ?? 1),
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

            _ => DateText.Seconds(TextOf(Value)),
        };

    /// <summary>Null unless it holds only a time of day.</summary>
    public TimeSpan? TimeOfDay() =>
        Value switch
        {
            TimeSpan span => TimeSpan.FromSeconds(Math.Round(span.TotalSeconds)),
            double share and > 0 and < 1 => TimeSpan.FromSeconds(Math.Round(share * 86_400)),
            _ => DateText.TimeOfDay(TextOf(Value)),
        };

    /// <summary>With the time of day from the column that holds it, if one does.</summary>
    public When? When()
    {
        var when = OwnWhen();
        var clock = row[row.Table.TimeOfDayOf(name)];
        if (when is not { } day || clock.OptionalNumber is null)
            return when;
        var date =
            day.Date
            ?? (day.Number is > 20_000 and < 80_000 ? row.Table.Sheet.DayZero.AddDays((double)day.Number) : null);
        if (clock.Require((clock.TimeOfDay(), "is not a time of day. Write it as 18:00.")) is not { } time)
            return null;
        if (
            date is { Year: < 9000 } known
            && time.TotalDays <= 1
            && (known.TimeOfDay == TimeSpan.Zero || known.TimeOfDay == time)
        )
            return new When(0, known.Date + time);
        Report("This is not just a date, though its time of day has a column. Give the date here, and the time there.");
        return null;
    }

    private When? OwnWhen()
    {
        var text = TextOf(Value);
        var problem =
            Value is TimeSpan || (Value is string && DateText.TimeOfDay(text) is not null && text.Contains(':'))
                ? "is a time without a date. Add the date, or give a plain number."
            : DateText.IsWindow(text)
                ? "looks like a window, and not like a time with a zone. Give one time; or for a zone, put a T before the time."
            : null;
        return Value switch
        {
            _ when problem is not null => Require<When>((null, problem)),
            DateTime { Year: > 1900 and < 9999 } date => Formats.When.OfExcel(date),
            DateOnly { Year: > 1900 and < 9999 } day => new When(0, day.ToDateTime(default), HasTime: false),
            _ when Value is double || NumberText.Readings(text) != (null, null) => new When(Decimal(), null),
            _ => Require(row.Table.Conventions.Date(text)) is { } date
                ? new When(0, date, date.TimeOfDay > TimeSpan.Zero || text.Contains(':'))
                : null,
        };
    }

    private decimal InColumnsUnit(decimal number)
    {
        if (!row.Table.HasOneUnit(name) || OwnUnit?.Unit.Of is not { } own || Unit.Of is not { } wanted)
            return number;
        var converted = own.Convert(number, wanted);
        if (converted is null)
            Report(own.Mismatch(wanted));
        return converted ?? 1;
    }

    /// <summary>Exports write ="007" to stop Excel dropping the zeros.</summary>
    private static string Unwrap(string text) =>
        text is ['=', '"', .. var inner, '"'] && inner.All(char.IsLetterOrDigit) ? inner : text;

    private T? Require<T>((T? Value, string Problem) reading)
        where T : struct
    {
        if (reading.Value is null)
            Report(
                Fault ?? $"{Findings.Quote(TextOf(Value))} {reading.Problem}",
                Fault ?? reading.Problem.Split(". ")[^1]
            );
        return reading.Value;
    }
}
