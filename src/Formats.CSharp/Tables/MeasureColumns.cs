namespace PlsNetDesign.Formats;

/// <summary>Which measures beside the size a set of tables has: a column in the shipments, and a capacity in the lanes.</summary>
internal static class MeasureColumns
{
    /// <summary>These need not be listed in the settings.</summary>
    public static readonly string[] Usual = ["volume", "pallets", "ldm"];

    public static string CapacityOf(string measure) => $"{measure}_capacity";

    /// <summary>The lanes or the vehicles, with a capacity for each measure.</summary>
    public static Layout WithCapacities(Layout layout, IEnumerable<string> listed) =>
        layout.Measuring(WithUsual(listed).Select(CapacityOf));

    /// <summary>A usual measure only counts once it is asked for, since a bare "volume" has always been a size.</summary>
    public static string[] InUse(string[] listed, List<TableRow> capacities, Mappings mappings) =>
        [
            .. WithUsual(listed)
                .Where(measure =>
                    listed.Contains(measure)
                    || mappings.Column(Layout.Shipments, new Heading(measure, Quantity.Measure)) is [_, ..]
                    || capacities.Exists(row => row[CapacityOf(measure)].OptionalNumber is not null)
                ),
        ];

    /// <summary>One whose heading could not be told from another column's, if there is any.</summary>
    public static string? Clashing(string[] measures)
    {
        var taken = Layout
            .Shipments.Measuring([])
            .Headings.Select(heading => Table.Normalise(heading.Name))
            .Append("")
            .ToHashSet();
        return Array.Find(measures, measure => !taken.Add(Table.Normalise(measure)));
    }

    private static IEnumerable<string> WithUsual(IEnumerable<string> listed) =>
        listed.Concat(Usual).DistinctBy(Table.Normalise);
}
