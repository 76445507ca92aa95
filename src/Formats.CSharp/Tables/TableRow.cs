namespace PlsNetDesign.Formats;

/// <summary>A row below a table's header.</summary>
internal sealed class TableRow(Table table, int number, object?[] cells)
{
    public Table Table => table;

    public int Number => number;

    public string Place => $"{table.Source}, row {number}";

    /// <summary>Up to its last cell that holds something.</summary>
    public int Width => Array.FindLastIndex(cells, cell => Cell.TextOf(cell).Length > 0) + 1;

    /// <summary>The row of another table that fills in this one's empty cells, as a vehicle type does for a lane.</summary>
    public TableRow? Defaults { get; private init; }

    public Cell this[string column] =>
        Defaults?[column] is { } shared
        && Cell.IsBlank(Raw(table.IndexOf(column)))
        && (shared.OptionalNumber is not null || !table.Has(column))
            ? shared
            : new(this, table.IndexOf(column), column);

    public Cell this[int column] => new(this, column, "");

    public TableRow WithDefaults(TableRow defaults) => new(table, number, cells) { Defaults = defaults };

    public object? Raw(int column) => column >= 0 && column < cells.Length ? cells[column] : null;

    public string[] Texts(int count) => [.. Enumerable.Range(0, count).Select(column => Cell.TextOf(Raw(column)))];
}
