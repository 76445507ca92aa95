using System.Collections.ObjectModel;
using System.Globalization;

namespace PlsNetDesign.Formats;

/// <summary>Reads the text format of Boland, Hewitt, Marshall and Savelsbergh (2017).</summary>
internal sealed class BolandReader(string path)
{
    private const string Nodes = "NODES";
    private const string Arcs = "ARCS";
    private const string Commodities = "COMMODITIES";

    private readonly Findings findings = new();
    private readonly Dictionary<string, Section> sections = [];

    public static bool Recognises(string text) =>
        text.Split('\n', 20)
            .Take(19)
            .Any(line =>
                Cells(line)[0].ToUpperInvariant() is Nodes or Arcs or Commodities
                && Cells(line) is [_, [>= '0' and <= '9', ..], ..]
            );

    public Instance Read(string text)
    {
        Split(text);
        var nodes = RowsOf(Nodes, 1);
        var arcs = RowsOf(Arcs, 7);
        var commodities = RowsOf(Commodities, 6);
        var links = new HashSet<string>();
        var spec = new InstanceSpec(
            FilePath.GetFileNameWithoutExtension(path),
            Units.None,
            timeZero: null,
            repeatEvery: null,
            PathPolicy.AllPaths,
            statesPolicy: true,
            [.. nodes.Select(row => TerminalSpec.Plain(row.Cells[0]))],
            [.. arcs.Select(row => ReadArc(row, links))],
            [.. commodities.Select(ReadCommodity)],
            []
        );
        Dictionary<string, List<Row>> rows = new()
        {
            ["terminals"] = nodes,
            ["lanes"] = arcs,
            ["shipments"] = commodities,
        };
        return findings.Accept(spec, place => At(rows[place.List][place.Index], place.Field));
    }

    private static string[] Cells(string line) =>
        Array.ConvertAll(line.Split(',', ';', '\t'), cell => cell.Trim().Trim('"'));

    private void Split(string text)
    {
        Section? current = null;
        var number = 0;
        foreach (var line in text.Split('\n'))
        {
            var row = new Row(++number, Cells(line));
            var first = row.Cells[0].ToUpperInvariant();
            if (first.Length == 0 && row.Cells.All(cell => cell.Length == 0))
                continue;
            if (first is Nodes or Arcs or Commodities)
            {
                if (!sections.TryAdd(first, current = new Section(row, [])))
                    findings.Add(At(row, ""), $"This is a second {first} section. Merge the two.");
            }
            else if (first.Length > 0 && first.All(char.IsAsciiDigit))
            {
                current?.Rows.Add(row);
            }
            else if (current is { Rows.Count: > 0 } || current?.Stated == 0)
            {
                // Only a header row comes between a section's name and its rows, so this starts another section.
                current = null;
            }
        }
    }

    private List<Row> RowsOf(string name, int columns)
    {
        if (!sections.TryGetValue(name, out var section))
        {
            findings.Add(path, $"The {name} section is missing. Add a line \"{name},n\" and its n rows.");
            return [];
        }

        if (section.Stated != section.Rows.Count)
            findings.Add(
                At(section.Head, ""),
                $"{name} is followed by {section.Rows.Count} rows, which is not the count stated. Restore the rows, or correct the count."
            );
        foreach (var row in section.Rows.Where(row => row.Cells.Length < columns))
            findings.Add(
                At(row, ""),
                $"The row has {row.Cells.Length} columns, but one of {name} needs {columns}. Complete it."
            );
        return section.Rows.FindAll(row => row.Cells.Length >= columns);
    }

    private LaneSpec ReadArc(Row row, HashSet<string> links)
    {
        var cost = (double)Number(row, 4, "tariff");
        var capacity = Number(row, 5, "tariff");
        var tariff =
            capacity == -1 ? Tariffs.Piecewise([new Segment(null, cost, 0)]) : Tariffs.PerVehicle(capacity, cost);
        var link = LaneSpec.DefaultId(row.Cells[1], row.Cells[2]);
        var id = links.Add(link) ? link : $"{link}#{row.Cells[0]}";
        var time = Number(row, 6, "time");
        var unitCost = (double)Number(row, 3, "unitCost");
        return new LaneSpec(id, row.Cells[1], row.Cells[2], time, null, unitCost, tariff, LaneConditions.None);
    }

    private ShipmentSpec ReadCommodity(Row row) =>
        new(
            row.Cells[0],
            row.Cells[1],
            row.Cells[2],
            Number(row, 3, "size"),
            Number(row, 4, "release"),
            Number(row, 5, "due"),
            [],
            ReadOnlyDictionary<string, double>.Empty,
            ShipmentConditions.None
        );

    private decimal Number(Row row, int column, string field)
    {
        if (decimal.TryParse(row.Cells[column], NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
            return value;
        findings.Add(At(row, field), $"Column {column + 1} holds {Findings.Quote(row.Cells[column])}. Give a number.");
        return 1;
    }

    private string At(Row row, string field) => $"{path}, line {row.Line}" + (field.Length > 0 ? $", {field}" : "");

    private sealed record Row(int Line, string[] Cells);

    private sealed record Section(Row Head, List<Row> Rows)
    {
        public int Stated =>
            int.TryParse(Head.Cells.ElementAtOrDefault(1), CultureInfo.InvariantCulture, out var count) ? count : -1;
    }
}
