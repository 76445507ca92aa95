using static PlsNetDesign.Formats.JsonText;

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

    public static string Write(Tariff tariff) =>
        tariff switch
        {
            Tariff.Harmonic t => Object([.. Head("harmonic", t.Vehicle), ("segments", Number((decimal)t.Segments))]),
            Tariff.PerVehicle t => Object(Head("perVehicle", t.Vehicle)),
            Tariff.Piecewise t => Object(
                ("kind", Text("piecewise")),
                (
                    "segments",
                    List(
                        t.Segments.Select(s =>
                            Object(
                                ("upTo", s.UpTo is { } top ? Number(top) : null),
                                ("fixed", Number(s.Fixed)),
                                ("rate", Number(s.Rate))
                            )
                        )
                    )
                ),
                ("repeat", Boolean(t.Repeat))
            ),
            Tariff.WeightBreaks { Sheet: var sheet } => Object(
                ("kind", Text("weightBreaks")),
                ("breaks", List(sheet.Breaks.Select(b => Object(("from", Number(b.From)), ("rate", Number(b.Rate)))))),
                ("per", Number(sheet.Per)),
                ("bump", Boolean(sheet.Bump)),
                ("discount", Number(sheet.Discount)),
                ("minimumCharge", Number(sheet.MinimumCharge)),
                ("fuelSurcharge", Number(sheet.FuelSurcharge))
            ),
            Tariff.MixedFleet t => Object(
                [
                    .. Head("mixedFleet", t.Vehicle),
                    ("maxVehicles", NumberIfAny(t.MaxVehicles)),
                    ("outsourced", Write(t.Outsourced)),
                ]
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(tariff)),
        };

    public Tariff Read(JsonValue value) => value.IsText ? Named(value.Text(), value) : Defined(value);

    private static (string, string?)[] Head(string kind, Vehicle vehicle) =>
        [
            ("kind", Text(kind)),
            ("capacity", Number(vehicle.Capacity)),
            ("truckloadCost", Number(vehicle.TruckloadCost)),
        ];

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
                value.Expect("kind", "capacity", "truckloadCost");
                return Tariffs.PerVehicle(value["capacity"].Decimal(), value["truckloadCost"].Double());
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
                return Tariffs.MixedFleet(
                    value["capacity"].Decimal(),
                    value["truckloadCost"].Double(),
                    Read(value["outsourced"]),
                    value["maxVehicles"].Optional?.Integer()
                );
            case var kind when value["kind"].IsPresent:
                value["kind"].Report($"There is no tariff kind {Findings.Quote(kind)}.{Spelling.suggest(kind, Kinds)}");
                break;
        }

        return Findings.StandInTariff;
    }
}
