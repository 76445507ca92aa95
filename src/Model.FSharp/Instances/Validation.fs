/// The one place that decides whether an instance makes sense, whichever format or program it came from.
module internal PlsNetDesign.Validation

open System
open System.Collections.Generic

/// Finding the nearest name is slow, and nobody reads past the first few.
[<Literal>]
let private MostSuggestions = 100

type private Findings(spec: InstanceSpec) =
    let found = ResizeArray<struct (Place * string)>()

    member val Terminals = HashSet(spec.Terminals |> Array.map _.Id)
    member val Lanes = HashSet(spec.Lanes |> Array.map _.Id)
    member val Shipments = HashSet(spec.Shipments |> Array.map _.Id)
    member val Links = HashSet(spec.Lanes |> Array.map (fun lane -> struct (lane.From, lane.To)))
    member _.All = found

    member _.Add(list: string, index: int) : string -> string list -> unit =
        fun field messages ->
            for message in messages do
                found.Add(struct ({ List = list; Index = index; Field = field }, message))

    member _.Unknown(kind: string, known: HashSet<string>, id: string) : string list = [
        if not (known.Contains id) then
            let hint = if found.Count < MostSuggestions then Spelling.suggest id known else ""

            $"There is no {kind} \"{id}\"."
            + (if hint = "" then $" Add the {kind}, or correct the name." else hint)
    ]

    member this.Terminal(id: string) : string list = this.Unknown("terminal", this.Terminals, id)
    member this.Lane(id: string) : string list = this.Unknown("lane", this.Lanes, id)

let private checkIds (findings: Findings) (list: string) (limit: int) (ids: string[]) : unit =
    let seen = HashSet<string>()

    if ids.Length > limit then
        findings.Add (list, limit) "" [
            $"There are {ids.Length} {list}, past the limit of {limit}. Split the instance."
        ]

    for i in 0 .. ids.Length - 1 do
        if String.IsNullOrWhiteSpace ids[i] then
            findings.Add (list, i) "id" [ "The id is empty. Give it a name." ]
        elif not (seen.Add ids[i]) then
            findings.Add (list, i) "id" [ $"Two {list} have the id \"{ids[i]}\". Give each an id of its own." ]

let private checkTerminal (report: string -> string list -> unit) (terminal: TerminalSpec) : unit =
    let within (field: string) (value: Nullable<float>) (most: float) =
        if Double.IsNaN(value.GetValueOrDefault()) || abs (value.GetValueOrDefault()) > most then
            report field [ $"{value} is not on the globe. Give degrees from -{most} to {most}." ]

    within "lat" terminal.Lat 90.0
    within "lon" terminal.Lon 180.0

    if not terminal.Conditions.IsNone then
        ConditionChecks.ofTerminal terminal.Conditions |> List.iter ((<||) report)

let private checkLane (findings: Findings) (report: string -> string list -> unit) (lane: LaneSpec) : unit =
    report "from" (findings.Terminal lane.From)
    report "to" (findings.Terminal lane.To)

    if lane.From = lane.To then
        report "to" [ $"The lane starts and ends at {lane.From}. Change one end, or remove it." ]

    if lane.Time < 0m then
        report "time" [ $"The travel time is {lane.Time}. Give 0 or more." ]
    elif lane.Time > 0m then
        report "time" (TariffChecks.quantity "The travel time" lane.Time)

    report "distance" (TariffChecks.money "The distance" (lane.Distance.GetValueOrDefault()))
    report "unitCost" (TariffChecks.money "The unit cost" lane.UnitCost)

    if not lane.Conditions.IsNone then
        ConditionChecks.ofLane lane |> List.iter ((<||) report)

let private pathProblems (findings: Findings) (shipment: ShipmentSpec) (path: string[]) : string list =
    let shown () = String.Join(", ", path)
    let unlinked (i: int) = not (findings.Links.Contains(struct (path[i], path[i + 1])))

    if not (Array.forall findings.Terminals.Contains path) then
        List.collect findings.Terminal (List.ofArray path)
    elif path.Length < 2 || path[0] <> shipment.From || Array.last path <> shipment.To then
        [ $"The path [{shown ()}] must start at {shipment.From} and end at {shipment.To}." ]
    elif HashSet(path).Count < path.Length then
        [ $"The path [{shown ()}] visits a terminal twice. Remove the loop." ]
    else
        [
            for i in 0 .. path.Length - 2 do
                if unlinked i then
                    $"The path [{shown ()}] needs a lane from {path[i]} to {path[i + 1]}. Add it, or remove the path."
        ]

let private checkShipment (findings: Findings) (report: string -> string list -> unit) (shipment: ShipmentSpec) : unit =
    report "from" (findings.Terminal shipment.From)
    report "to" (findings.Terminal shipment.To)

    if shipment.From = shipment.To then
        report "to" [ $"{shipment.Id} starts and ends at {shipment.From}. Change one end, or remove it." ]

    report "size" (TariffChecks.quantity "The size" shipment.Size)

    for field, value in [ "release", shipment.Release; "due", shipment.Due ] do
        if abs value > Limits.Instant then
            report field [ $"{value} is past the limit of 1e18. Use a larger unit." ]

    for path in shipment.Paths do
        report "paths" (pathProblems findings shipment path)

    for KeyValue(lane, cost) in shipment.UnitCosts do
        report "unitCosts" (findings.Lane lane @ TariffChecks.money "A unit cost" cost)

    if not shipment.Conditions.IsNone then
        ConditionChecks.ofShipment shipment.Conditions |> List.iter ((<||) report)

let private checkTotals (findings: Findings) (shipments: ShipmentSpec[]) : unit =
    let start = shipments |> Array.fold (fun first k -> min first (float k.Release)) infinity
    let limit = float Limits.Quantity

    shipments
    |> Array.tryFindIndex (fun k -> abs (float k.Due - start) > limit || float k.Release - start > limit)
    |> Option.iter (fun i ->
        findings.Add ("shipments", i) "due" [ "This is over 1e12 from the first release. Use a larger unit of time." ])

    if shipments |> Array.sumBy (fun k -> if k.Size <= Limits.Quantity then float k.Size else 0.0) > limit then
        findings.Add ("shipments", shipments.Length - 1) "size" [ "The sizes add up to over 1e12. Use a larger unit." ]

let private checkRule (findings: Findings) (report: string -> string list -> unit) (rule: RuleSpec) : unit =
    for field, value in rule.Values do
        match value with
        | :? string as id when field.Holds = FieldType.Terminal -> findings.Terminal id
        | :? string as id -> findings.Lane id
        | :? (string[]) as tags when field.Holds = FieldType.Tags -> [
            if (Array.distinct tags).Length < 2 then
                "It takes two tags to keep any apart. Name them all."
          ]
        | :? decimal as span when field.Holds = FieldType.Duration ->
            TariffChecks.quantity $"The time under {field.Name}" span
        | :? decimal as time when field.Holds = FieldType.Instant -> [
            if abs time > Limits.Instant then
                "The time is past the limit of 1e18. Use a larger unit."
          ]
        | :? (string[]) as ids -> [
            for id in ids do
                yield! findings.Unknown("shipment", findings.Shipments, id)
          ]
        | number -> TariffChecks.money $"The {field.Name}" (float (number :?> decimal))
        |> report field.Name

let private checkPolicy (report: string -> string list -> unit) (policy: PathPolicy) : unit =
    match policy with
    | AllPaths -> ()
    | Fastest(paths, transfers, detour) ->
        if paths < 1 then
            report "maxPaths" [ $"maxPaths is {paths}. Give 1 or more." ]

        if transfers < 0 then
            report "maxTransfers" [ $"maxTransfers is {transfers}. Give 0 or more." ]

        if Double.IsNaN detour || detour < 1.0 then
            report "maxDetour" [ $"maxDetour is {detour}. Give 1 or more, such as 1.5." ]

/// Everything that is wrong with an instance.
let problems (spec: InstanceSpec) : IReadOnlyList<struct (Place * string)> =
    let findings = Findings spec
    let tariffs = HashSet<Tariff>(HashIdentity.Reference)
    checkPolicy (findings.Add("pathPolicy", 0)) spec.PathPolicy
    checkIds findings "terminals" Limits.Terminals (spec.Terminals |> Array.map _.Id)
    checkIds findings "lanes" Limits.Lanes (spec.Lanes |> Array.map _.Id)
    checkIds findings "shipments" Limits.Shipments (spec.Shipments |> Array.map _.Id)
    spec.Terminals |> Array.iteri (fun i -> checkTerminal (findings.Add("terminals", i)))

    spec.Lanes
    |> Array.iteri (fun i lane ->
        checkLane findings (findings.Add("lanes", i)) lane

        if tariffs.Add lane.Tariff then
            findings.Add ("lanes", i) "tariff" (TariffChecks.problems lane.Tariff))

    spec.Shipments |> Array.iteri (fun i -> checkShipment findings (findings.Add("shipments", i)))
    checkTotals findings spec.Shipments

    if spec.Lanes |> Array.exists (fun lane -> lane.Conditions.SameRoom.Count > 0) then
        for lane, message in ConditionChecks.overfull spec do
            findings.Add ("lanes", lane) "sameRoom" [ message ]

    spec.Rules |> Array.iteri (fun i -> checkRule findings (findings.Add("rules", i)))

    if spec.RepeatEvery.HasValue then
        for place, messages in RepeatChecks.problems spec spec.RepeatEvery.Value do
            findings.Add (place.List, place.Index) place.Field messages

    findings.All

/// The instance that a program built, or an `InputException` with all of its problems.
let accept (spec: InstanceSpec) : Instance =
    let locate (place: Place) =
        if place.List = "repeatEvery" then
            place.List
        else
            $"{place.List}[{place.Index}].{place.Field}"

    match [| for place, message in problems spec -> $"{locate place}: {message}" |] with
    | [||] -> Instance(spec, locate)
    | messages -> raise (InputException messages)
