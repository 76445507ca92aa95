namespace PlsNetDesign.Formats;

/// <summary>A table of an instance: its name, the other names that people give it, and its columns.</summary>
internal sealed record Layout(string Name, string[] Synonyms, params Heading[] Headings)
{
    private static readonly Heading From = new(
        "from",
        true,
        "origin,orig,source,from terminal,origin terminal,ship from",
        true
    );
    private static readonly Heading To = new(
        "to",
        true,
        "destination,dest,to terminal,destination terminal,ship to",
        true
    );
    private static readonly Heading TariffName = new("tariff", true, "name,tariff name,rate sheet,carrier", true);

    public static Layout Terminals { get; } =
        new(
            "terminals",
            ["terminal", "locations", "hubs"],
            new("id", true, "terminal,code,terminal id,terminal code", true),
            new("name", false, "city,terminal name", true),
            new("lat", false, "latitude"),
            new("lon", false, "longitude,lng,long")
        );

    public static Layout Lanes { get; } =
        new(
            "lanes",
            ["lane"],
            From,
            To,
            new("time", true, "transit time,travel time,transit,hours,duration,transit hours,travel hours"),
            new("capacity", false, "truck capacity,vehicle capacity"),
            new("truckload_cost", false, "cost,ftl cost,truck cost,vehicle cost,fixed cost,truckload rate"),
            new("segments", false),
            new("id", false, "lane,lane id", true),
            new("distance", false, "miles,km,mileage"),
            new("unit_cost", false, "variable cost,handling cost"),
            new("tariff", false, "rate sheet,rates,tariff name", true),
            new("max_vehicles", false, "max trucks,fleet size")
        );

    public static Layout Shipments { get; } =
        new(
            "shipments",
            ["shipment", "orders"],
            From,
            To,
            new("size", true, "weight,quantity,qty,demand,load,volume"),
            new(
                "release",
                true,
                "ready,available,release time,release date,ready time,ready date,pickup,earliest,earliest pickup"
            ),
            new("due", true, "deadline,due time,due date,deliver by,delivery,latest,latest delivery"),
            new("id", false, "shipment,shipment id,order,order id,order no,reference", true),
            new("paths", false, "path", true)
        );

    public static Layout Rates { get; } =
        new(
            "rates",
            ["rate", "weight breaks", "rate sheet", "rate sheets"],
            TariffName,
            new("from_weight", true, "from,weight,break,weight break,min weight"),
            new("rate", true, "price"),
            new("per", false),
            new("bump", false, "deficit weight"),
            new("discount", false),
            new("minimum_charge", false, "minimum,min charge"),
            new("fuel_surcharge", false, "fuel,fsc")
        );

    public static Layout Segments { get; } =
        new(
            "segments",
            [],
            TariffName,
            new("up_to", false),
            new("fixed", true),
            new("rate", true),
            new("repeat", false)
        );

    public static Layout UnitCosts { get; } =
        new(
            "unit_costs",
            [],
            new("shipment", true, IsName: true),
            new("lane", true, IsName: true),
            new("unit_cost", true)
        );

    public static Layout Rules { get; } =
        new(
            "rules",
            [],
            [
                new("kind", true, "rule", true),
                .. BuiltInRules.fields.Select(field => new Heading(
                    field.Name,
                    false,
                    IsName: field.Holds < FieldType.Amount
                )),
            ]
        );

    public static Layout Settings { get; } =
        new("settings", [], new("setting", true, IsName: true), new("value", true));

    public static Layout Dispatches { get; } =
        new(
            "dispatches",
            ["plan"],
            new("lane", false, "lane id", true),
            From with
            {
                IsRequired = false,
            },
            To with
            {
                IsRequired = false,
            },
            new("depart", true, "departure,departs,departure time"),
            new("shipments", false, "orders", true),
            new("shipment", false, "shipment id,order", true),
            new("dispatch", false, "truck,trip", true)
        );

    public static Layout[] OfInstance { get; } =
    [Terminals, Lanes, Shipments, Rates, Segments, UnitCosts, Rules, Settings];

    public bool Names(string sheet) =>
        Synonyms.Append(Name).Any(name => Table.Normalise(name) == Table.Normalise(sheet));

    /// <summary>Rows with one cell for each heading, in order.</summary>
    public SheetOut With(IEnumerable<object?[]> rows) =>
        new SheetOut(Name, [.. Headings.Select(heading => heading.Name)], [.. rows]).Trimmed(
            Headings.TakeWhile(heading => heading.IsRequired).Count()
        );
}
