using System.Collections.ObjectModel;
using System.Globalization;

namespace PlsNetDesign.Formats;

/// <summary>Reads plsnet's own instance format.</summary>
internal static class InstanceJsonReader
{
    public const string Format = "plsnet-instance/1";

    public static Instance Read(string path, string text)
    {
        var source = new JsonSource(path, text);
        var root = source.Root;
        if (!root.IsObject || (root["format"].IsText && root["format"].Text() != Format))
            throw new InputException(
                $"{root["format"].Place}: This is not an instance that this version reads. Its \"format\" must be \"{Format}\"."
            );
        if (!root["format"].IsText)
            root["format"].Report($"The format is not stated. Add \"format\": \"{Format}\".");

        root.Expect(
            "$schema",
            "format",
            "name",
            "units",
            "timeZero",
            "repeatEvery",
            "pathPolicy",
            "tariffs",
            "terminals",
            "lanes",
            "shipments",
            "rules"
        );
        var tariffs = new TariffJson(root["tariffs"], source.Findings);
        var units = ReadUnits(root["units"]);
        var spec = new InstanceSpec(
            root["name"].Optional?.Text() ?? FilePath.GetFileNameWithoutExtension(path),
            units,
            root["timeZero"].IsPresent ? ReadTimeZero(root["timeZero"], units) : null,
            root["repeatEvery"].Optional?.Decimal(),
            ReadPolicy(root["pathPolicy"]),
            root["pathPolicy"].IsPresent,
            root["terminals"].List(ReadTerminal),
            root["lanes"].List(lane => ReadLane(lane, tariffs)),
            root["shipments"].List(ReadShipment),
            root["rules"].Optional?.List(RuleJson.Read) ?? []
        );

        return source.Findings.Accept(
            spec,
            place =>
            {
                var entry = place.List is "pathPolicy" or "repeatEvery"
                    ? root[place.List]
                    : root[place.List][place.Index];
                entry = place.Field is "emptyCost" or "fleet" ? tariffs.Definition(entry["tariff"]) : entry;
                return (place.Field.Length == 0 || !entry.IsObject ? entry : entry[place.Field]).Place;
            }
        );
    }

    private static Units ReadUnits(JsonValue value)
    {
        value.Optional?.Expect("time", "size", "distance", "cost");
        string Label(string key) => value[key].Optional?.Text() ?? "";
        return new Units(Label("time"), Label("size"), Label("distance"), Label("cost"));
    }

    private static DateTime? ReadTimeZero(JsonValue value, Units units)
    {
        string[] formats = ["yyyy-MM-dd", "yyyy-MM-dd HH:mm", "yyyy-MM-dd HH:mm:ss"];
        var text = value.Text().Replace('T', ' ');
        if (Calendar.secondsIn(units.Time) == 0)
            value.Report("Dates need a unit of time. Set units.time to \"day\", \"hour\", \"minute\" or \"second\".");
        else if (DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var zero))
            return zero;
        else
            value.Report("This is not a date. Write it as \"2027-03-01 00:00\".");
        return null;
    }

    private static PathPolicy ReadPolicy(JsonValue value)
    {
        if (value.IsText)
        {
            if (value.Text() != "all")
                value.Report("The path policy is \"all\", or an object with maxPaths, maxTransfers and maxDetour.");
            return PathPolicy.AllPaths;
        }

        value.Optional?.Expect("maxPaths", "maxTransfers", "maxDetour");
        var papers = (PathPolicy.Fastest)PathPolicy.Default;
        return PathPolicy.NewFastest(
            value["maxPaths"].Optional?.Integer() ?? papers.MaxPaths,
            value["maxTransfers"].Optional?.Integer() ?? papers.MaxTransfers,
            value["maxDetour"].Optional?.Double() ?? papers.MaxDetour
        );
    }

    private static TerminalSpec ReadTerminal(JsonValue value)
    {
        value.Expect("id", "name", "lat", "lon", "transferTime", "transferCost", "hours", "turnTime", "timeZone");
        return new TerminalSpec(
            value["id"].Text(),
            value["name"].Optional?.Text() ?? "",
            value["lat"].Optional?.Double(),
            value["lon"].Optional?.Double(),
            ConditionsJson.OfTerminal(value)
        );
    }

    private static LaneSpec ReadLane(JsonValue value, TariffJson tariffs)
    {
        var isObject = value.Expect(
            "id",
            "from",
            "to",
            "time",
            "distance",
            "unitCost",
            "tariff",
            "departures",
            "sameRoom"
        );
        var from = value["from"].Text();
        var to = value["to"].Text();
        return new LaneSpec(
            value["id"].Optional?.Text() ?? LaneSpec.DefaultId(from, to),
            from,
            to,
            value["time"].Decimal(),
            value["distance"].Optional?.Double(),
            value["unitCost"].Optional?.Double() ?? 0,
            isObject ? tariffs.Read(value["tariff"]) : Findings.StandInTariff,
            ConditionsJson.OfLane(value, tariffs.Definition(value["tariff"]))
        );
    }

    private static ShipmentSpec ReadShipment(JsonValue value)
    {
        value.Expect(
            "id",
            "from",
            "to",
            "size",
            "release",
            "due",
            "paths",
            "unitCosts",
            "measures",
            "tags",
            "lateCost",
            "maxLate",
            "outsourceCost"
        );
        var paths = value["paths"].Optional?.List(path => path.List(stop => stop.Text()));
        if (paths is [] && value["paths"].Kind == System.Text.Json.JsonValueKind.Array)
            value["paths"]
                .Report("The list of paths is empty. List a path, or remove the key to follow the path policy.");
        return new ShipmentSpec(
            value["id"].Text(),
            value["from"].Text(),
            value["to"].Text(),
            value["size"].Decimal(),
            value["release"].Decimal(),
            value["due"].Decimal(),
            paths ?? [],
            value["unitCosts"].Optional?.Members().ToDictionary(cost => cost.Key, cost => cost.Double()).AsReadOnly()
                ?? ReadOnlyDictionary<string, double>.Empty,
            ConditionsJson.OfShipment(value)
        );
    }
}
