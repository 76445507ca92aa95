using System.Collections.ObjectModel;

namespace PlsNetDesign.Formats;

/// <summary>Reads a folder of the SND-RR benchmark of Van Dyk and Koenemann.</summary>
internal sealed class SndRrReader(string folder, TableContext context)
{
    public static readonly string[] TableNames = ["nodes", "arcs", "commodities", "variable_costs"];

    private static readonly Heading Id = new Heading("id", Quantity.Name).Required;
    private static readonly Heading Origin = Id with { Name = "origin" };
    private static readonly Heading Destination = Id with { Name = "destination" };

    public static bool Recognises(string folder) =>
        TableFolder.Find(folder, "arcs") is not null || TableFolder.Find(folder, "commodities") is not null;

    public Instance Read()
    {
        var nodes = Open("nodes", Id);
        var arcs = Open(
            "arcs",
            Id,
            Origin,
            Destination,
            Number("transit_time"),
            Number("capacity"),
            Number("fixed_cost"),
            new("variable_cost", Quantity.Count)
        );
        var commodities = Open(
            "commodities",
            Id,
            Origin,
            Destination,
            Number("demand"),
            Number("release_time"),
            Number("deadline"),
            new("node_list", Quantity.Name),
            new("arc_list", Quantity.Name)
        );
        var costs = TableFolder.Find(folder, "variable_costs") is null
            ? []
            : UnitCosts(Open("variable_costs", Id with { Name = "commodity" }), commodities);
        LaneSpec[] lanes = [.. arcs.Rows.Select(ReadArc)];
        var spec = new InstanceSpec(
            FilePath.GetFileName(FilePath.TrimEndingDirectorySeparator(FilePath.GetFullPath(folder))),
            Units.None,
            timeZero: null,
            repeatEvery: null,
            PathPolicy.AllPaths,
            statesPolicy: true,
            [.. nodes.Rows.Select(row => TerminalSpec.Plain(row["id"].Text()))],
            lanes,
            [.. commodities.Rows.Select(row => ReadCommodity(row, Stops(row, lanes), costs))],
            []
        );
        return context.Findings.Accept(
            spec,
            place =>
            {
                var row = (
                    place.List == "terminals" ? nodes
                    : place.List == "lanes" ? arcs
                    : commodities
                ).Rows[place.Index];
                var column = place.Field switch
                {
                    "from" => "origin",
                    "to" => "destination",
                    "time" => "transit_time",
                    "size" => "demand",
                    "release" => "release_time",
                    "due" => "deadline",
                    "paths" => "node_list",
                    var same => same,
                };
                return row.Table.Has(column) ? row[column].Place : row.Place;
            }
        );
    }

    private static LaneSpec ReadArc(TableRow row) =>
        new(
            row["id"].Text(),
            row["origin"].Text(),
            row["destination"].Text(),
            row["transit_time"].Decimal(),
            null,
            row["variable_cost"].OptionalNumber?.Double() ?? 0,
            Tariffs.PerVehicle(row["capacity"].Decimal(), row["fixed_cost"].Double()),
            LaneConditions.None
        );

    private static Heading Number(string name) => new Heading(name, Quantity.Count).Required;

    /// <summary>A Python list, such as ['a', 'b'].</summary>
    private static string[] ListIn(Cell cell) =>
        [
            .. (cell.Optional?.Text() ?? "")
                .Trim('[', ']')
                .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(id => id.Trim('\'', '"')),
        ];

    /// <summary>A commodity's fixed path, by its nodes or else by its arcs. Empty if it has none.</summary>
    private static string[] Stops(TableRow row, LaneSpec[] lanes)
    {
        var nodes = ListIn(row["node_list"]);
        var ids = ListIn(row["arc_list"]);
        var arcs = ids.SelectMany(id => lanes.Where(lane => lane.Id == id).Take(1)).ToList();
        string[] ends = [.. arcs.Take(1).Select(arc => arc.From), .. arcs.Select(arc => arc.To)];
        if (arcs.Count < ids.Length || (nodes.Length > 0 && ids.Length > 0 && !nodes.SequenceEqual(ends)))
            row["arc_list"]
                .Report("These are not the arcs of one path that agrees with node_list. Correct one of the two.");
        else if (arcs.Exists(arc => lanes.Count(lane => lane.From == arc.From && lane.To == arc.To) > 1))
            row["arc_list"]
                .Warn(
                    "A path is fixed by its nodes, so the commodity may also take an arc that is parallel to one of these."
                );
        return nodes.Length > 0 ? nodes : ends;
    }

    private static ShipmentSpec ReadCommodity(
        TableRow row,
        string[] stops,
        Dictionary<string, IReadOnlyDictionary<string, double>> costs
    )
    {
        return new ShipmentSpec(
            row["id"].Text(),
            row["origin"].Text(),
            row["destination"].Text(),
            row["demand"].Decimal(),
            row["release_time"].Decimal(),
            row["deadline"].Decimal(),
            stops.Length == 0 ? [] : [stops],
            costs.GetValueOrDefault(row["id"].Text(), ReadOnlyDictionary<string, double>.Empty),
            ShipmentConditions.None
        );
    }

    /// <summary>A row for each commodity, and a column for each arc.</summary>
    private static Dictionary<string, IReadOnlyDictionary<string, double>> UnitCosts(Table table, Table commodities)
    {
        var known = commodities.Rows.Select(row => row["id"].Optional?.Text()).ToHashSet();
        var costs = new Dictionary<string, IReadOnlyDictionary<string, double>>();
        foreach (var row in table.Rows)
        {
            var own = new Dictionary<string, double>();
            foreach (var (column, arc) in table.Header.Index())
            {
                if (column != table.IndexOf("commodity") && row[column].OptionalNumber is { } cost)
                    own[arc] = cost.Double();
            }

            if (!known.Contains(row["commodity"].Text()) || !costs.TryAdd(row["commodity"].Text(), own))
                row["commodity"].Report("The commodity is unknown, or has a row already. Correct its id.");
        }

        return costs;
    }

    /// <summary>The family's other columns describe how it was generated, and are ignored without a warning.</summary>
    private Table Open(string name, params Heading[] headings)
    {
        var path =
            TableFolder.Find(folder, name)
            ?? throw new InputException($"{folder}: An SND-RR folder needs {name}.csv. Add it.");
        var table = new Table(
            Csv.Read(path, context),
            new Layout(name, [], headings) { IsKnownExtra = _ => true },
            context
        );
        if (!table.IsReadable)
            context.Findings.ThrowIfAny();
        return table;
    }
}
