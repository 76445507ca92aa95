using System.Collections.ObjectModel;

namespace PlsNetDesign.Formats;

/// <summary>Reads a folder of the SND-RR benchmark of Van Dyk and Koenemann.</summary>
internal sealed class SndRrReader(string folder, ReadOptions options, Findings findings)
{
    public static readonly string[] TableNames = ["nodes", "arcs", "commodities", "variable_costs"];

    private static readonly Heading Id = new("id", true, IsName: true);
    private static readonly Heading Origin = new("origin", true, IsName: true);
    private static readonly Heading Destination = new("destination", true, IsName: true);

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
            new("transit_time", true),
            new("capacity", true),
            new("fixed_cost", true),
            new("variable_cost", false)
        );
        var commodities = Open(
            "commodities",
            Id,
            Origin,
            Destination,
            new("demand", true),
            new("release_time", true),
            new("deadline", true),
            new("node_list", false, IsName: true)
        );
        var costs = TableFolder.Find(folder, "variable_costs") is null
            ? []
            : UnitCosts(Open("variable_costs", new Heading("commodity", true, IsName: true)), commodities);
        var spec = new InstanceSpec(
            FilePath.GetFileName(FilePath.TrimEndingDirectorySeparator(FilePath.GetFullPath(folder))),
            Units.None,
            null,
            PathPolicy.AllPaths,
            [.. nodes.Rows.Select(row => new TerminalSpec(row["id"].Text(), "", null, null))],
            [.. arcs.Rows.Select(ReadArc)],
            [.. commodities.Rows.Select(row => ReadCommodity(row, costs))],
            []
        );
        return findings.Accept(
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
            Tariffs.PerVehicle(row["capacity"].Decimal(), row["fixed_cost"].Double())
        );

    /// <summary>A fixed path is written as a Python list, such as ['a', 'b'].</summary>
    private static ShipmentSpec ReadCommodity(
        TableRow row,
        Dictionary<string, IReadOnlyDictionary<string, double>> costs
    )
    {
        var stops = (row["node_list"].Optional?.Text() ?? "")
            .Trim('[', ']')
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return new ShipmentSpec(
            row["id"].Text(),
            row["origin"].Text(),
            row["destination"].Text(),
            row["demand"].Decimal(),
            row["release_time"].Decimal(),
            row["deadline"].Decimal(),
            stops.Length == 0
                ? []
                :
                [
                    [.. stops.Select(stop => stop.Trim('\'', '"'))],
                ],
            costs.GetValueOrDefault(row["id"].Text(), ReadOnlyDictionary<string, double>.Empty)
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
        var table = new Table(Csv.Read(path), headings, options, findings, _ => true);
        if (!table.IsReadable)
            findings.ThrowIfAny();
        return table;
    }
}
