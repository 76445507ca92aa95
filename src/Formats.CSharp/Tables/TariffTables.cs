namespace PlsNetDesign.Formats;

/// <summary>Reads tariffs: named ones from the rates and segments tables, and each lane's from its own columns.</summary>
internal sealed class TariffTables
{
    private readonly Dictionary<string, Tariff> named = [];
    private readonly Names names;
    private readonly TableUnits units;
    private readonly bool isComplete;

    public TariffTables(Table? rates, Table? segments, TableUnits units)
    {
        this.units = units;
        isComplete = rates?.IsReadable != false && segments?.IsReadable != false;
        Define(rates, RateSheet);
        Define(segments, Piecewise);
        names = new Names(named.Keys);
    }

    /// <summary>A vehicle alone, a named tariff alone, or both for a mixed fleet.</summary>
    public Tariff Of(TableRow lane)
    {
        var capacity = lane["capacity"];
        var cost = lane["truckload_cost"];
        var segments = lane["segments"].OptionalNumber;
        var name = lane["tariff"].Optional;
        var most = lane["max_vehicles"].OptionalNumber;
        var hasVehicle = capacity.OptionalNumber is not null || cost.OptionalNumber is not null;
        var findings = lane.Table.Findings;
        var before = findings.Count;
        if (name is null && !hasVehicle)
            findings.Add(
                lane.Place,
                "The lane has no tariff. Give it a capacity and a truckload_cost, or name a rate sheet under tariff, or a type from a table \"vehicles\" under vehicle."
            );
        if (name is not null && segments is { } unusable)
            unusable.Report("A lane with a rate sheet has no segments. Clear this cell, or the tariff.");
        if ((segments is not null || !hasVehicle) && most is { } stray)
            stray.Report(
                "Only a lane that is billed per vehicle limits its vehicles. Give it a capacity and a truckload_cost, and no segments; or clear this cell."
            );

        var (size, price) = hasVehicle ? (units.Size(capacity), units.VehicleCost(lane)) : (0, 0);
        var tariff = (name, hasVehicle, segments) switch
        {
            ({ } use, true, _) => Tariffs.MixedFleet(size, price, Named(use), most?.Integer()),
            ({ } use, false, _) => Named(use),
            (_, true, { } count) => Tariffs.Harmonic(size, price, count.Integer()),
            (_, true, _) => Tariff.NewPerVehicle(new Vehicle(size, price), most?.Integer()),
            _ => Findings.StandInTariff,
        };
        return Sound(tariff, lane.Place, findings, before);
    }

    private static Tariff Sound(Tariff tariff, string place, Findings findings, int before)
    {
        if (findings.Count > before)
            return Findings.StandInTariff;
        foreach (var problem in TariffChecks.problems(tariff))
            findings.Add(place, problem);
        return findings.Count == before ? tariff : Findings.StandInTariff;
    }

    /// <summary>A term of a whole tariff, which may stand on any of its rows, or on all.</summary>
    private static T Term<T>(List<TableRow> rows, string column, Func<Cell, T> read, T otherwise)
    {
        var stated = rows.Select(row => row[column].OptionalNumber)
            .OfType<Cell>()
            .Select(cell => (Cell: cell, Value: read(cell)))
            .DistinctBy(term => term.Value)
            .ToList();
        if (stated.Count > 1)
            stated[1]
                .Cell.Report(
                    "This differs from an earlier row of the same tariff. Give one value for the whole tariff."
                );
        return stated.Count == 0 ? otherwise : stated[0].Value;
    }

    private Tariff RateSheet(List<TableRow> rows)
    {
        var fuel = Term(rows, "fuel_surcharge", TableUnits.Share, 0);
        if (fuel > 1)
            rows[0]["fuel_surcharge"].Warn("The surcharge is read as over 100%. Write 12% or 0.12 for twelve percent.");
        return Tariffs.WeightBreaks(
            rows.Select(row => new WeightBreak(units.Size(row["from_weight"]), units.Charge(row["rate"])))
                .OrderBy(b => b.From),
            Term<double?>(rows, "per", cell => units.RateBasis(rows[0], cell), null) ?? units.RateBasis(rows[0], null),
            Term(rows, "bump", cell => cell.Boolean(), true),
            Term(rows, "discount", TableUnits.Share, 0),
            Term(rows, "minimum_charge", units.Charge, 0),
            fuel
        );
    }

    private Tariff Piecewise(List<TableRow> rows) =>
        Tariffs.Piecewise(
            rows.Select(row => new Segment(
                    row["up_to"].OptionalNumber is { } top ? units.Size(top) : null,
                    units.Charge(row["fixed"]),
                    units.Price(row["rate"])
                ))
                .OrderBy(s => s.UpTo ?? decimal.MaxValue),
            Term(rows, "repeat", cell => cell.Boolean(), false)
        );

    /// <summary>A row without a name continues the tariff above it, as under a merged cell.</summary>
    private void Define(Table? table, Func<List<TableRow>, Tariff> read)
    {
        string? above = null;
        // Rows that start a tariff, at weight 0, give the names. A later row may spell its own in another case.
        var starts =
            table?.Rows.Where(row => !table.Has("from_weight") || row["from_weight"].Optional?.Text() == "0") ?? [];
        var own = new Names(starts.Select(row => row["tariff"].Optional?.Text()).OfType<string>());
        string? NameIn(TableRow row) => row["tariff"].Optional is { } cell ? own.In(cell) : null;
        foreach (var rows in (table?.Rows ?? []).GroupBy(row => above = NameIn(row) ?? above ?? row["tariff"].Text()))
        {
            var first = rows.First();
            var before = table!.Findings.Count;
            if (!named.TryAdd(rows.Key, Sound(read([.. rows]), first.Place, table.Findings, before)))
                first["tariff"].Report("The rates table has a tariff of this name too. Rename one.");
        }
    }

    private Tariff Named(Cell use)
    {
        if (named.TryGetValue(names.In(use), out var tariff))
            return tariff;
        if (isComplete)
            use.Report(
                $"There is no tariff {Findings.Quote(use.Text())} in the rates table.{(named.Count == 0 ? " Add it there." : Spelling.choose(use.Text(), named.Keys))}"
            );
        return Findings.StandInTariff;
    }
}
