using System.Text.RegularExpressions;

namespace PlsNetDesign.Formats;

/// <summary>
/// Reads sizes, distances, money and shares in the units that their columns state, and gives them in the instance's.
/// Its unit of size is that of the shipments, so that their sizes stay as written.
/// </summary>
internal sealed partial class TableUnits
{
    private readonly Unit? distance;

    /// <summary>The unit of a size whose column states none; null also if the others differ.</summary>
    private readonly Unit? assumed;
    private readonly Unit? size;
    private Unit? currency;

    public TableUnits(IReadOnlyCollection<Table> tables, Table lanes, Table shipments, SettingsTable settings)
    {
        IEnumerable<Unit> Stated(Quantity quantity, Func<Table, string, Unit?> unit) =>
            tables
                .SelectMany(table =>
                    table
                        .Layout.Headings.Where(heading => heading.Holds == quantity)
                        .Select(heading => unit(table, heading.Name))
                )
                .OfType<Unit>();
        var own = shipments
            .Rows.Select(UnitOfRow)
            .Prepend(shipments.UnitOf("size").Of)
            .OfType<Unit>()
            .DistinctBy(unit => unit.Name)
            .ToList();
        var sizes = own.Concat(Stated(Quantity.Size, (table, column) => table.UnitOf(column).Of))
            .DistinctBy(unit => unit.Name)
            .ToList();
        assumed = settings.Unit("size_unit", Quantity.Size) ?? (sizes is [var only] ? only : null);
        if (assumed is null && sizes.Count == 0)
            assumed = Implied([.. Stated(Quantity.Price, PricedPer)], shipments);
        size = own.FirstOrDefault() ?? assumed ?? sizes.FirstOrDefault();
        distance = lanes.UnitOf("distance").Of ?? settings.Unit("distance_unit", Quantity.Distance);
        currency = settings.Unit("cost_unit", Quantity.Charge);
        var money = lanes.UnitOf("truckload_cost").Of is { Size: not 0.01m } whole ? whole : null;
        SizeLabel = size?.Label ?? "";
        DistanceLabel = distance?.Label ?? "";
        CostLabel = (currency ?? money)?.Label ?? "";
    }

    public string SizeLabel { get; }

    public string DistanceLabel { get; }

    public string CostLabel { get; }

    /// <summary>Under a heading with %, 35 means 35%. A cell that shows its own sign means what it shows.</summary>
    public static double Share(Cell cell)
    {
        if (cell.Unit.Of?.Name != "%" || cell.Text().Contains('%'))
            return cell.Double();
        if (cell.Double() is > 0 and < 1)
            cell.Warn(
                $"Under this heading, {cell.Text()} is read as {cell.Text()}%. If it is a fraction, take % out of the heading.",
                "fraction"
            );
        return cell.Double() / 100;
    }

    public decimal Size(Cell cell) => InSize(cell.Decimal(), cell.Unit.Of, cell);

    /// <summary>A shipment's row may name its own unit.</summary>
    public decimal ShipmentSize(TableRow row)
    {
        if (row["size"].Unit.With(new StatedUnit(UnitOfRow(row), null)) is not { } unit)
            row["size_unit"].Report("This is not the unit that the heading of the size states. Remove one of the two.");
        else if (!unit.IsEmpty)
            return InSize(row["size"].Decimal(), unit.Of, row["size"]);
        return Size(row["size"]);
    }

    /// <summary>An amount of money. All of it must be in one currency.</summary>
    public double Charge(Cell cell)
    {
        var sign = Unit.Parse(NumberText.Currency(cell.NumberPart));
        if (cell.Unit.Of is { } stated && !Admits(stated))
            cell.ReportColumn(
                $"This is in {stated.Label}, but other costs are in {currency!.Label}. Give all costs in one currency."
            );
        else if (sign?.Dimension == Dimension.Money && currency?.Dimension != Dimension.Unknown && !Admits(sign))
            cell.Report(
                $"This is in {sign.Label}, but other costs are in {currency!.Label}. Give all costs in one currency."
            );
        if ((sign ?? cell.Unit.Of)?.Name != "cent" || currency?.Name == "cent")
            return cell.Double();
        cell.Row.Table.Findings.Warn(
            cell.Row.Table.Source,
            "Amounts in cents are converted, and other amounts are read in whole units. If all are in cents, set cost_unit to cents."
        );
        return cell.Double() / 100;
    }

    /// <summary>Money for each of the instance's units of size.</summary>
    public double Price(Cell cell)
    {
        if (size is null && cell.Unit.Per is { Dimension: Dimension.Unknown } per)
            cell.Warn(
                $"No size states a unit, so sizes are read as counts of {Findings.Quote(per.Label)}, which this price is for."
            );
        else if (size is null && cell.Unit.Per is { } weight)
            cell.Report(
                $"This is per {weight.Label}, but no size states its unit. Add it to the heading of the shipments' size."
            );
        return Charge(cell) / (double)InSize(1, cell.Unit.Per, cell);
    }

    /// <summary>The size that a rate sheet's rates are for: as its heading or title says, or else 100 or <paramref name="per"/> of its weights.</summary>
    public double RateBasis(TableRow row, Cell? per)
    {
        var rate = PricedPer(row.Table, "rate");
        var weights = row["from_weight"].Unit.Of;
        if (row.Table.Rows.Find(other => other["rate"].Unit.Per is { } own && own.Name != rate?.Name) is { } odd)
            odd["rate"].Report($"Other rates are per {rate!.Label}. Give all in one unit.");
        var stated = rate is null ? (decimal?)null : InSize(1, rate, row["rate"]);
        if (per is not { } cell)
            return (double)(stated ?? InSize(100, weights, row["from_weight"]));
        var own = Unit.Parse(cell.Text()) is { Dimension: Dimension.Weight } named
            ? InSize(1, named, cell)
            : InSize(cell.Decimal(), cell.Unit.Of ?? weights, cell);
        if (stated is not null && stated != own)
            cell.Report(
                $"The rates are stated per {rate!.Label}, which is not this. Clear the cell, or correct the heading."
            );
        return (double)own;
    }

    /// <summary>A cost for each mile or kilometre is multiplied by the lane's distance.</summary>
    public double VehicleCost(TableRow lane, string column = "truckload_cost")
    {
        var cost = lane[column];
        if (cost.Unit.Per is not { Dimension: Dimension.Distance } per)
            return Charge(cost);
        if (!lane.Table.Has("distance"))
        {
            cost.ReportColumn($"A cost per {per.Label} needs the lanes' distances. Add a column \"distance\".");
            return 1;
        }
        if (distance is null)
            lane.Table.Findings.Warn(
                lane.Table.Source,
                $"The distances state no unit, and are read in that of the cost: {per.Label}."
            );
        var length = (distance ?? per).Convert(lane["distance"].Decimal(), per);
        if (length is null)
            lane["distance"].ReportColumn(distance!.Mismatch(per));
        return Math.Round(Charge(cost) * (double)(length ?? 1), 10);
    }

    private static Unit? UnitOfRow(TableRow row) =>
        row["size_unit"].OptionalNumber is { } cell ? Unit.Parse(cell.Text()) : null;

    /// <summary>What a price is for, by its heading. A carrier's rate sheet often says so in its title.</summary>
    private static Unit? PricedPer(Table table, string column) =>
        table.UnitOf(column).Per
        ?? table.Rows.Select(row => row[column].Unit.Per).FirstOrDefault(per => per is not null) ?? (
            table.Layout != Layout.Rates
                ? null
                : table
                    .Titles.SelectMany(title => PerInTitle().Matches(Figures.Short(title, 500)))
                    .Select(match => Unit.Parse(match.Groups[1].Value))
                    .FirstOrDefault(unit => unit?.Dimension == Dimension.Weight)
        );

    /// <summary>Where no size states a unit, prices per cwt or kg imply one. Prices per tonne leave kg and t open.</summary>
    private static Unit? Implied(List<Unit> pricedPer, Table shipments)
    {
        var implied = pricedPer
            .Select(unit =>
                unit.Name.Split(' ')[^1] switch
                {
                    "cwt" or "lb" => Unit.Parse("lb"),
                    "kg" => Unit.Parse("kg"),
                    _ => unit.Size == 0 ? unit : null,
                }
            )
            .DistinctBy(unit => unit?.Name)
            .ToList();
        if (implied is [{ } only])
        {
            shipments.Findings.Warn(
                shipments.Source,
                $"No size states a unit, so sizes are read in {only.Label}, as the prices suggest. To be sure, add it to the heading."
            );
            return only;
        }
        if (implied.Count > 0)
            shipments.Report(
                "size",
                $"Prices are per {string.Join(" and ", pricedPer.Select(unit => unit.Label).Distinct())}, but no size states its unit. Add it to this heading, as in \"size (kg)\"."
            );
        return null;
    }

    [GeneratedRegex(
        @"(?:/|\bper\b)\s*((?:1[0-9]*\s*)?\p{L}+)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PerInTitle();

    /// <summary>Notes the first currency, and tells whether a later one can be the same.</summary>
    private bool Admits(Unit unit)
    {
        if (unit.Name == "cent" || (unit.Name == "$" && currency?.IsDollar == true))
            return true;
        if (currency is null || (currency.Name == "$" && unit.IsDollar))
            currency = unit;
        return currency.Name == unit.Name;
    }

    private decimal InSize(decimal value, Unit? stated, Cell cell)
    {
        if (size is null)
            return value;
        var converted = (stated ?? assumed)?.Convert(value, size);
        if (converted is null)
            cell.ReportColumn(
                (stated ?? assumed)?.Mismatch(size)
                    ?? "The column states no unit, and other sizes are in different ones. Add its unit to the heading, or set size_unit."
            );
        return converted ?? value;
    }
}
