using static PlsNetDesign.Formats.Quantity;

namespace PlsNetDesign.Formats;

/// <summary>
/// A table: its name, the other names that people give it, and its columns. A new synonym goes after a bar,
/// so that it cannot tie with one that stored tables rely on.
/// </summary>
internal sealed record Layout(string Title, string[] Synonyms, params Heading[] Headings)
{
    private static readonly Heading From = new(
        "from",
        Name,
        "origin,orig,source,from terminal,origin terminal,ship from|origin code,origin id|from depot,origin depot,orig sc,origin sc,orig terminal,from hub,origin hub,from location,origin location,from site,pickup terminal,pickup depot",
        "origin,orig"
    );
    private static readonly Heading To = new(
        "to",
        Name,
        "destination,dest,to terminal,destination terminal,ship to|destination code,destination id|to depot,destination depot,dest sc,destination sc,dest terminal,to hub,destination hub,to location,destination location,to site,delivery terminal,delivery depot",
        "destination,dest"
    );
    private static readonly Heading TariffName = new(
        "tariff",
        Name,
        "name,tariff name,rate sheet,carrier|zone,rate zone",
        "tariff,zone"
    );

    public static Layout Terminals { get; } =
        new(
            "terminals",
            ["terminal", "locations", "hubs"],
            new Heading(
                "id",
                Name,
                "terminal,code,terminal id,terminal code|sc,sc code,service center,service centre,depot,depot code,depot id,hub,hub code,site,site code,location,location code,facility"
            ).Required,
            new("name", Name, "city,terminal name"),
            new("lat", Count, "latitude"),
            new("lon", Count, "longitude,lng,long"),
            new(
                "transfer_time",
                Duration,
                "transfer hours,handling time,cross dock time,connection time|transshipment time,transhipment time,dwell time,sort time",
                "transfer,dwell"
            ),
            new(
                "transfer_cost",
                Price,
                "handling cost,cross dock cost|handling,transshipment cost,transhipment cost",
                "handling"
            ),
            new(
                "hours",
                Name,
                "opening hours,open hours,operating hours,opening times|open|dock hours,business hours,opens,opening,open time,opening time,open from,opens at",
                "hours,open,opens"
            ),
            new("closes", Name, "close,closing,close time,closing time,open until,closes at", "close,closes"),
            new("open_days", Name, "days open,opening days,operating days,working days|days"),
            new("turn_time", Duration, "turnaround time,turnaround,turn", "turnaround"),
            new("time_zone", Name, "timezone,tz", "timezone")
        )
        {
            OtherNames = ["depots", "service centers", "service centres", "sites", "facilities", "branches"],
        };

    public static Layout Lanes { get; } =
        new(
            "lanes",
            ["lane"],
            From.Required,
            To.Required,
            new Heading(
                "time",
                Duration,
                "transit time,travel time,transit,hours,duration,transit hours,travel hours|travel,drive time,driving time,minutes,days",
                "time,transit,hours"
            ).Required,
            new(
                "capacity",
                Size,
                "truck capacity,vehicle capacity|trailer capacity,payload,max payload,max weight,max load",
                "capacity,cap,payload,limit"
            ),
            new(
                "truckload_cost",
                VehicleCost,
                "cost,ftl cost,truck cost,vehicle cost,fixed cost,truckload rate|tl cost,tl rate,ftl rate,trailer cost,linehaul cost,rate per load,rate per mile,rate per km|trip price,trip cost,price per trip",
                "cost,price,charge,rate,linehaul,toll,tolls"
            ),
            new("segments", Count),
            new("id", Name, "lane,lane id"),
            new("distance", Distance, "miles,km,mileage|kilometres,kilometers", "distance,dist,miles,km"),
            new("unit_cost", Price, "variable cost,handling cost|handling", "handling"),
            new(
                "tariff",
                Name,
                "rate sheet,rates,tariff name|rate zone,tariff zone|overflow tariff,carrier tariff",
                "tariff,zone,carrier"
            ),
            new("max_vehicles", Count, "max trucks,fleet size", "trucks,vehicles,fleet"),
            new(
                "departures",
                Name,
                "departure times,departure,departure time,departs",
                "departure,departures,schedule,cutoff"
            ),
            new(
                "empty_cost",
                VehicleCost,
                "deadhead cost,empty run cost,repositioning cost|empty rate,deadhead,deadhead rate|empty run,empty trip,empty price",
                "empty,deadhead"
            ),
            new("room_size", Size),
            new("fleet", Name, "fleet name"),
            new(
                "volume_capacity",
                Measure,
                "capacity volume,max volume,cube capacity,max cube,trailer volume,trailer cube"
            ),
            new(
                "pallets_capacity",
                Measure,
                "pallet capacity,capacity pallets,max pallets,pallet positions,pallet spaces|pallet places,pallet slots"
            ),
            new(
                "ldm_capacity",
                Measure,
                "capacity ldm,max ldm,loading metres capacity,loading meters capacity|ldm,loading metres,loading meters"
            )
        )
        {
            OtherNames = ["linehaul", "linehauls", "routes", "links"],
        };

    /// <summary>The column of the lanes that names their vehicle types. It is only read beside a table of those.</summary>
    public static Heading VehicleTypes { get; } =
        new("vehicle", Name, "vehicles,vehicle type,vehicle types,truck type,equipment");

    /// <summary>A vehicle type states some of a lane's columns for all the lanes that name it.</summary>
    public static Layout Vehicles { get; } =
        new(
            "vehicles",
            ["vehicle", "vehicle types", "trucks", "equipment"],
            [
                new Heading("vehicle", Name, "id,name,type,vehicle type,truck type,equipment").Required,
                .. Lanes.Headings.Where(heading =>
                    heading.Name
                        is "capacity"
                            or "truckload_cost"
                            or "empty_cost"
                            or "max_vehicles"
                            or "fleet"
                            or "room_size"
                    || heading.Holds == Measure
                ),
            ]
        );

    /// <summary>The column of the shipments that makes one for each of some weekdays. It is only read if the plan repeats.</summary>
    public static Heading ShipmentDays { get; } = new("days", Name, "day,weekdays,weekday,ship days");

    public static Layout Shipments { get; } =
        new(
            "shipments",
            ["shipment", "orders"],
            From.Required,
            To.Required,
            new Heading(
                "size",
                Size,
                "weight|lb,lbs,pounds,kg,kgs,kilos,tons,tonnes,cwt,wt,wgt,gross weight,net weight,total weight,actual weight,shipment weight|demand,quantity,qty,load,volume",
                "weight,wt,wgt,lbs,kg,mass"
            ).Required,
            new Heading(
                "release",
                Instant,
                "ready,available,release time,release date,ready time,ready date,pickup,earliest,earliest pickup|ship date|available from,ready from,pickup from,pickup window start,pickup start,collection,collect from",
                "release,ready,pickup"
            ).Required,
            new Heading(
                "due",
                Instant,
                "deadline,due time,due date,deliver by,delivery,latest,latest delivery|due by,required by|delivery window end,delivery end,deliver until,delivery until",
                "due,deadline,deliver,delivery"
            ).Required,
            new(
                "id",
                Name,
                "shipment,shipment id,order,order id,order no,reference|pro,pro no,pro number,consignment,consignment no,consignment id,shipment no,order number"
            ),
            new("paths", Name, "path", "route,routing,via"),
            new("size_unit", Name, "weight unit,weight uom,uom,unit of measure"),
            new("late_cost", TimePrice, "lateness cost,late penalty,late fee|penalty", "penalty"),
            new("max_late", Duration, "max lateness,max delay,late limit", "late,lateness"),
            new(
                "outsource_cost",
                Charge,
                "outsourcing cost,outsource price|outsource,spot cost,spot price,spot rate,spot quote",
                "outsource,outsourcing,spot"
            ),
            new("tags", Name, "tag"),
            new("volume", Measure, "cube|cbm,m3,cuft,cubic feet"),
            new("pallets", Measure, "pallet count,pallet|skids,plts"),
            new("ldm", Measure, "loading metres,loading meters")
        )
        {
            OtherNames = ["consignments", "freight", "loads"],
        };

    public static Layout Rates { get; } =
        new(
            "rates",
            ["rate", "weight breaks", "rate sheet", "rate sheets"],
            TariffName.Required,
            new Heading("from_weight", Size, "from,weight,break,weight break,min weight", "weight,break").Required,
            new Heading("rate", Price, "price", "rate,price,cost").Required,
            new("per", Size),
            new("bump", Count, "deficit weight", "deficit"),
            new("discount", Share, "|disc", "discount,disc,rebate"),
            new(
                "minimum_charge",
                Charge,
                "minimum,min charge|min,mc,amc,absolute minimum,absolute minimum charge",
                "minimum,min,floor"
            ),
            new("fuel_surcharge", Share, "fuel,fsc", "fuel,fsc,surcharge")
        );

    public static Layout Segments { get; } =
        new(
            "segments",
            [],
            TariffName.Required,
            new("up_to", Size, "", "up,max,limit"),
            new Heading("fixed", Charge).Required,
            new Heading("rate", Price).Required,
            new("repeat", Count)
        );

    public static Layout UnitCosts { get; } =
        new(
            "unit_costs",
            [],
            new Heading("shipment", Name).Required,
            new Heading("lane", Name).Required,
            new Heading("unit_cost", Price).Required
        );

    public static Layout Rules { get; } =
        new(
            "rules",
            [],
            [
                new Heading("kind", Name, "rule").Required,
                .. BuiltInRules.fields.Select(field => new Heading(
                    field.Name,
                    field.Holds switch
                    {
                        FieldType.Amount or FieldType.Count => Size,
                        FieldType.Duration => Duration,
                        FieldType.Instant => Instant,
                        _ => Name,
                    }
                )),
            ]
        );

    public static Layout Settings { get; } =
        new("settings", [], new Heading("setting", Name).Required, new Heading("value", Count).Required);

    public static Layout Dispatches { get; } =
        new(
            "dispatches",
            ["plan"],
            new("lane", Name, "lane id"),
            From,
            To,
            new Heading(
                "depart",
                Instant,
                "departure,departs,departure time|departed,dispatch date,dispatch time,dispatched,trip date,trip time,actual departure"
            ).Required,
            new("shipments", Name, "orders|pros"),
            new(
                "shipment",
                Name,
                "shipment id,order|order id,order no,order number,pro,pro no,pro number,consignment,consignment no,reference"
            ),
            new("dispatch", Name, "truck,trip|trip id,trip no,trip number,manifest"),
            new("vehicles", Count, "trucks,trailers"),
            new("vehicles_run", Count),
            new("pinned", Name, "pin,locked", "pin,pinned,lock,fixed")
        )
        {
            IsKnownExtra = PlanTables.IsDerived,
        };

    public static Layout Tours { get; } =
        new(
            "tours",
            [],
            new Heading("tour", Name).Required,
            new Heading("depart", Instant).Required,
            new("fleet", Name),
            new("tour_vehicles", Count),
            new("dispatch", Name),
            new("lane", Name),
            From,
            To
        )
        {
            IsKnownExtra = _ => true,
        };

    public static Layout[] OfInstance { get; } =
    [Terminals, Lanes, Shipments, Rates, Segments, UnitCosts, Rules, Settings, Vehicles];

    /// <summary>Whether a column that is not read needs no warning.</summary>
    public Func<string, bool> IsKnownExtra { get; init; } = _ => false;

    /// <summary>Names that only count if no sheet has a better one, and if the sheet has the required columns.</summary>
    public string[] OtherNames { get; init; } = [];

    /// <summary>The option that reads a heading as one of its columns.</summary>
    public string Option(Heading heading, string text) => $"--column \"{Title}.{heading.Name}={text}\"";

    /// <summary>With columns for just these measures.</summary>
    public Layout Measuring(IEnumerable<string> names)
    {
        Heading For(string name) =>
            Array.Find(Headings, own => own.Holds == Measure && Table.Normalise(own.Name) == Table.Normalise(name))
                is { } known
                ? known with
                {
                    Name = name,
                }
                : new(name, Measure);
        return this with { Headings = [.. Headings.Where(heading => heading.Holds != Measure), .. names.Select(For)] };
    }

    public Layout Adding(Heading heading) => this with { Headings = [.. Headings, heading] };

    public bool Names(string sheet) =>
        Synonyms.Append(Title).Any(name => Table.Normalise(name) == Table.Normalise(sheet));

    /// <summary>Rows with one cell for each of the first headings, in order.</summary>
    public SheetOut With(IEnumerable<object?[]> rows)
    {
        var all = rows.ToList();
        var always = Headings.TakeWhile(heading => heading.IsRequired).Count();
        var written = Headings.Take(all.Count == 0 ? always : all[0].Length);
        return new SheetOut(Title, [.. written.Select(heading => heading.Name)], all).Trimmed(always);
    }
}
