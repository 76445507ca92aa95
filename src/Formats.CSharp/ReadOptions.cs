using System.Collections.ObjectModel;
using System.Text;

namespace PlsNetDesign;

/// <summary>Which character separates a number's whole part from its fraction.</summary>
public enum DecimalMark
{
    /// <summary>Worked out from the file. A cell that could be read either way is an error.</summary>
    Detect,

    /// <summary>1,250.5</summary>
    Point,

    /// <summary>1.250,5</summary>
    Comma,
}

/// <summary>How a date such as 03/04/2027 is meant.</summary>
public enum DateOrder
{
    /// <summary>Worked out from the file. A cell that could be read either way is an error.</summary>
    Detect,

    /// <summary>3 April.</summary>
    DayFirst,

    /// <summary>March 4.</summary>
    MonthFirst,
}

/// <summary>Settles what a table leaves ambiguous.</summary>
public sealed record ReadOptions
{
    /// <summary>The decimal mark of numbers written as text.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>The order of day and month in dates written as text.</summary>
    public DateOrder DateOrder { get; init; }

    /// <summary>The encoding of text that is not Unicode. Without one, Windows-1252 is assumed, with a warning.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The heading to read as a column, by a key such as <c>shipments.size</c>. An empty one reads none as it.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The name of the sheet or CSV file that holds a table, by a key such as <c>shipments</c>.</summary>
    public IReadOnlyDictionary<string, string> Sheets { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Told how each table's headings were read, where they are not plsnet's own.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>Told of whatever was ignored or assumed, such as a column that means nothing to plsnet.</summary>
    public Action<string>? OnWarning { get; init; }
}
