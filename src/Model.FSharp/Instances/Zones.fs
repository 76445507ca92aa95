/// Time zones by name, and the terminals' offsets from UTC.
module internal PlsNetDesign.Zones

open System
open System.Collections.Generic
open NodaTime

/// Names that people use for a region's local time, in summer and in winter alike.
let private regions: IReadOnlyDictionary<string, string> =
    readOnlyDict [
        for names, zone in
            [
                "ET,EST,EDT,EASTERN", "America/New_York"
                "CT,CST,CDT,CENTRAL", "America/Chicago"
                "MT,MST,MDT,MOUNTAIN", "America/Denver"
                "PT,PST,PDT,PACIFIC", "America/Los_Angeles"
                "AKT,AKST,AKDT,ALASKA", "America/Anchorage"
                "HT,HST,HAWAII", "Pacific/Honolulu"
                "AST,ADT,ATLANTIC", "America/Halifax"
                "UK,BST", "Europe/London"
                "WET,WEST", "Europe/Lisbon"
                "CET,CEST,MEZ,MESZ,CENTRAL EUROPEAN", "Europe/Berlin"
                "EET,EEST,EASTERN EUROPEAN", "Europe/Helsinki"
                "AET,AEST,AEDT", "Australia/Sydney"
                "JST", "Asia/Tokyo"
            ] do
            for name in names.Split ',' -> name, zone
    ]

/// The IANA name of the region that a common name such as CT stands for, or null.
let regionOf (name: string) : string =
    let words = name.ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries)
    regions.GetValueOrDefault(String.Join(' ', words |> Array.except [ "US"; "STANDARD"; "DAYLIGHT"; "TIME" ]))

let private lookUp (name: string) : DateTimeZone =
    let known = DateTimeZoneProviders.Tzdb
    let wanted = if isNull (regionOf name) then name.Trim().Replace(' ', '_') else regionOf name
    let listed = known.Ids |> Seq.tryFind (fun id -> id.Equals(wanted, StringComparison.OrdinalIgnoreCase))

    let offset =
        Text.RegularExpressions.Regex.Replace(wanted.ToUpperInvariant(), "^UTC([+-])(?=[0-9](?::|$))", "UTC${1}0")

    known.GetZoneOrNull(defaultArg listed (offset.Replace(":00", "")))

let private byName = Collections.Concurrent.ConcurrentDictionary<string, DateTimeZone>()

/// The zone with an IANA name in any letter case, a common name, or one such as UTC-05:00. Null if there is none.
let find (name: string) : DateTimeZone = byName.GetOrAdd(name, lookUp)

/// What to say of a name that is no zone's.
let unknown (name: string) : string =
    $"There is no time zone \"{name}\".{Spelling.suggest name DateTimeZoneProviders.Tzdb.Ids} Give an IANA name, such as America/Chicago."

let instantOf (utc: DateTime) : Instant = Instant.FromDateTimeUtc(DateTime.SpecifyKind(utc, DateTimeKind.Utc))

/// The zone's name and offset at a moment. A repeating plan keeps those of its time zero throughout.
let intervalAt (spec: InstanceSpec) (zone: string) (utc: DateTime) : TimeZones.ZoneInterval =
    let moment = if spec.RepeatEvery.HasValue then spec.TimeZero.Value else utc
    (find zone).GetZoneInterval(instantOf moment)

/// Such as UTC-06:00.
let showOffset (offset: Offset) : string = "UTC" + offset.ToString("+HH:mm", Globalization.CultureInfo.InvariantCulture)
