namespace PlsNetDesign.Formats;

/// <summary>What the tables of one set share.</summary>
internal sealed class TableContext(ReadOptions options, Findings findings)
{
    public ReadOptions Options => options;

    public Findings Findings => findings;

    public Mappings Mappings => field ??= new(options, findings);

    /// <summary>Those of the tables that have been read so far, if any has some.</summary>
    public Names? Terminals { get; set; }

    /// <summary>The texts of each table's numbers and dates, any of which may settle how those saved alike are written.</summary>
    public List<(bool IsCommaSeparated, IEnumerable<string> Texts)> Values { get; } = [];
}
