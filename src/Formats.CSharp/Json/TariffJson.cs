using System.Text.Json.Nodes;

namespace PlsNetDesign.Formats;

/// <summary>Tariffs in JSON, by name or in place.</summary>
internal sealed class TariffJson
{
    private static readonly string[] Kinds = ["harmonic", "perVehicle", "piecewise", "weightBreaks", "mixedFleet"];

    private readonly Findings findings;
    private readonly Dictionary<string, JsonValue> definitions = [];

    /// <summary>Null while a tariff is being read, which shows one that refers to itself.</summary>
    private readonly Dictionary<string, Tariff?> named = [];
    private int depth;

    public TariffJson(JsonValue tariffs, Findings findings)
    {
        this.findings = findings;
        foreach (var definition in tariffs.Optional?.Members() ?? [])
            definitions[definition.Key] = definition;
        foreach (var name in definitions.Keys)
            Named(name, tariffs);
    }

    public static JsonObject Write(Tariff tariff) =>
        tariff switch
        {
            Tariff.Harmonic t => new([.. Head("harmonic", t.Vehicle), new("segments", t.Segments)]),
            Tariff.PerVehicle t => new([.. Head("perVehicle", t.Vehicle), new("maxVehicles", t.MaxVehicles)]),
            Tariff.Piecewise t => new()
            {
                ["kind"] = "piecewise",
                ["segments"] = t.Segments.ToJson(Write),
                ["repeat"] = t.Repeat,
            },
            Tariff.WeightBreaks { Sheet: var sheet } => new()
            {
                ["kind"] = "weightBreaks",
                ["breaks"] = sheet.Breaks.ToJson(b => new JsonObject { ["from"] = b.From, ["rate"] = b.Rate }),
                ["per"] = sheet.Per,
                ["bump"] = sheet.Bump,
                ["discount"] = sheet.Discount,
                ["minimumCharge"] = sheet.MinimumCharge,
                ["fuelSurcharge"] = sheet.FuelSurcharge,
            },
            Tariff.MixedFleet t => new(
                [
                    .. Head("mixedFleet", t.Vehicle),
                    new("maxVehicles", t.MaxVehicles),
                    new("outsourced", Write(t.Outsourced)),
                ]
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(tariff)),
        };

    public Tariff Read(JsonValue value) => value.IsText ? Named(value.Text(), value) : Defined(value);

    /// <summary>Where a tariff that may be given by name is written out.</summary>
    public JsonValue Definition(JsonValue value) =>
        value.IsText ? definitions.GetValueOrDefault(value.Text(), value) : value;

    private static KeyValuePair<string, JsonNode?>[] Head(string kind, Vehicle vehicle) =>
        [new("kind", kind), new("capacity", vehicle.Capacity), new("truckloadCost", vehicle.TruckloadCost)];

    private static JsonObject Write(Segment s) =>
        new()
        {
            ["upTo"] = s.UpTo,
            ["fixed"] = s.Fixed,
            ["rate"] = s.Rate,
        };

    private static Segment ReadSegment(JsonValue value)
    {
        value.Expect("upTo", "fixed", "rate");
        return new Segment(value["upTo"].Optional?.Decimal(), value["fixed"].Double(), value["rate"].Double());
    }

    private static WeightBreak ReadBreak(JsonValue value)
    {
        value.Expect("from", "rate");
        return new WeightBreak(value["from"].Decimal(), value["rate"].Double());
    }

    private Tariff Named(string name, JsonValue use)
    {
        if (!definitions.TryGetValue(name, out var definition))
            use.Report(
                $"There is no tariff {Findings.Quote(name)} under \"tariffs\".{Spelling.suggest(name, definitions.Keys)}"
            );
        else if (named.TryAdd(name, null))
            named[name] = Defined(definition);
        else if (named[name] is null)
            use.Report($"The tariff {Findings.Quote(name)} is outsourced to itself. Name another.");
        return named.GetValueOrDefault(name) ?? Findings.StandInTariff;
    }

    private Tariff Defined(JsonValue value)
    {
        var before = findings.Count;
        if (!value.IsObject || depth > Limits.TariffDepth)
        {
            value.Report(
                value.IsObject
                    ? $"Mixed fleets nest over {Limits.TariffDepth} deep. Merge some."
                    : "Expected a tariff: its name, or an object with a \"kind\"."
            );
            return Findings.StandInTariff;
        }

        depth++;
        var tariff = OfKind(value);
        depth--;
        if (findings.Count > before)
            return Findings.StandInTariff;
        foreach (var problem in TariffChecks.problems(tariff))
            value.Report(problem);
        return findings.Count == before ? tariff : Findings.StandInTariff;
    }

    private Tariff OfKind(JsonValue value)
    {
        switch (value["kind"].Text())
        {
            case "harmonic":
                value.Expect("kind", "capacity", "truckloadCost", "segments");
                return Tariffs.Harmonic(
                    value["capacity"].Decimal(),
                    value["truckloadCost"].Double(),
                    value["segments"].Integer()
                );
            case "perVehicle":
                value.Expect("kind", "capacity", "truckloadCost", "emptyCost", "fleet", "maxVehicles");
                return Tariff.NewPerVehicle(
                    new Vehicle(value["capacity"].Decimal(), value["truckloadCost"].Double()),
                    value["maxVehicles"].Optional?.Integer()
                );
            case "piecewise":
                value.Expect("kind", "segments", "repeat");
                return Tariffs.Piecewise(
                    value["segments"].List(ReadSegment),
                    value["repeat"].Optional?.Boolean() ?? false
                );
            case "weightBreaks":
                value.Expect("kind", "breaks", "per", "bump", "discount", "minimumCharge", "fuelSurcharge");
                return Tariffs.WeightBreaks(
                    value["breaks"].List(ReadBreak),
                    value["per"].Optional?.Double() ?? 100,
                    value["bump"].Optional?.Boolean() ?? true,
                    value["discount"].Optional?.Double() ?? 0,
                    value["minimumCharge"].Optional?.Double() ?? 0,
                    value["fuelSurcharge"].Optional?.Double() ?? 0
                );
            case "mixedFleet":
                value.Expect("kind", "capacity", "truckloadCost", "maxVehicles", "outsourced");
                if (
                    Definition(value["outsourced"]) is var carrier
                    && (carrier["emptyCost"].IsPresent || carrier["fleet"].IsPresent)
                )
                    value["outsourced"]
                        .Report("A carrier's vehicles are not the own fleet's. Remove the empty cost, and any fleet.");
                return Tariffs.MixedFleet(
                    value["capacity"].Decimal(),
                    value["truckloadCost"].Double(),
                    Read(value["outsourced"]),
                    value["maxVehicles"].Optional?.Integer()
                );
            case var kind when value["kind"].IsPresent:
                value["kind"].Report($"There is no tariff kind {Findings.Quote(kind)}.{Spelling.choose(kind, Kinds)}");
                break;
        }

        return Findings.StandInTariff;
    }
}
