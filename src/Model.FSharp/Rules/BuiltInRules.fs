/// The rules that an instance file can ask for. Readers, writers and validation follow these definitions.
module internal PlsNetDesign.BuiltInRules

open System.Collections.Generic
open PlsNetDesign.Modelling

/// A kind of rule: its name in files, its fields, and its definition for the values that an instance gives those.
[<Sealed>]
type Kind(name: string, fields: RuleField list, form: RuleSpec -> RuleForm, define: string -> RuleSpec -> Rule) =
    member _.Name: string = name
    member _.Fields: RuleField[] = Array.ofList fields

    member _.Rule(spec: RuleSpec) : Rule =
        let defined = define name spec
        defined.Form <- form spec
        defined

    /// A rule of this kind, with a value for each field in order.
    member kind.With(values: obj[]) : RuleSpec = {
        Kind = name
        Values = Array.map2 (fun field value -> struct (field, value)) kind.Fields values
    }

let private terminal = { Name = "terminal"; Holds = FieldType.Terminal }
let private lane = { Name = "lane"; Holds = FieldType.Lane }
let private shipments = { Name = "shipments"; Holds = FieldType.Shipments }
let private limit = { Name = "limit"; Holds = FieldType.Amount }
let private tags = { Name = "tags"; Holds = FieldType.Tags }
let private every = { Name = "every"; Holds = FieldType.Duration }
let private start = { Name = "start"; Holds = FieldType.Instant }

let private ofPlans (rows: RuleSpec -> Decisions -> Row seq) (name: string) (spec: RuleSpec) : Rule =
    rule name (rows spec)

let private value (field: RuleField) (spec: RuleSpec) : 'T = unbox (spec.ValueOf field.Name)
let private number (field: RuleField) (spec: RuleSpec) : float = float (value field spec: decimal)

let private isLimit (_: RuleSpec) : RuleForm = RuleForm.Limit

/// The size transferred at a terminal, neither starting nor ending there, stays within a limit.
let terminalCapacity: Kind =
    Kind(
        "terminalCapacity",
        [ terminal; limit ],
        isLimit,
        ofPlans (fun spec plan -> [
            let hub = plan.Network.Terminal(value terminal spec)
            hub => (plan.Transferred hub .<= number limit spec * 1.0<load>)
        ])
    )

/// The size on a lane over the horizon stays within a limit.
let laneCapacity: Kind =
    Kind(
        "laneCapacity",
        [ lane; limit ],
        isLimit,
        ofPlans (fun spec plan -> [
            let lane = plan.Network.Lane(value lane spec)
            lane => (plan.Load lane .<= number limit spec * 1.0<load>)
        ])
    )

/// A lane has at most so many dispatches.
let maxDispatches: Kind =
    Kind(
        "maxDispatches",
        [ lane; { limit with Holds = FieldType.Count } ],
        isLimit,
        ofPlans (fun spec plan -> [
            let lane = plan.Network.Lane(value lane spec)
            lane => (plan.Dispatches lane .<= number limit spec)
        ])
    )

/// No two of the shipments share a dispatch.
let keepApart: Kind =
    Kind(
        "keepApart",
        [ shipments ],
        (fun spec ->
            let listed = HashSet<string>(value shipments spec: string[])
            RuleForm.Apart(fun k -> if listed.Contains k.Id then -1 else 0)),
        ofPlans (fun spec plan ->
            seq {
                let legs =
                    Array.distinct (value shipments spec) |> Seq.collect (plan.Network.Shipment >> plan.Network.LegsOf)

                for lane, onLane in legs |> Seq.groupBy _.Lane do
                    for a, b in pairs onLane -> (a.Shipment, b.Shipment, lane) => (plan.Together(a, b) .<= 0.0)
            })
    )

/// If one shipment leaves a terminal by a lane, no other with its destination leaves there by another.
let inTree: Kind =
    Kind(
        "inTree",
        [],
        (fun _ -> RuleForm.InTree),
        ofPlans (fun _ plan ->
            seq {
                for _, legs in plan.Network.Legs |> Seq.groupBy (fun leg -> leg.Lane.From, leg.Shipment.To) do
                    let byShipment = legs |> Seq.groupBy _.Shipment |> Seq.toArray

                    for leg in legs do
                        for other, exits in byShipment do
                            let elsewhere = exits |> Seq.filter (fun exit -> exit.Lane <> leg.Lane)

                            if other <> leg.Shipment && not (Seq.isEmpty elsewhere) then
                                (leg, other) => (plan.Uses leg + sum elsewhere plan.Uses .<= 1.0)
            })
    )

/// Those of a rule's tags that a shipment has. Letter case only counts where the rule itself tells two tags apart by it.
let private tagsOf (spec: RuleSpec) : Shipment -> string[] =
    let named: string[] = Array.distinct (value tags spec)

    if (named |> Array.distinctBy _.ToUpperInvariant()).Length = named.Length then
        fun k -> Array.filter k.Has named
    else
        fun k -> named |> Array.filter (fun tag -> Seq.contains tag k.Tags)

/// No dispatch holds two shipments of which one has one of the tags, and the other another.
let keepTagsApart: Kind =
    Kind(
        "keepTagsApart",
        [ tags ],
        (fun spec ->
            let named, own = (value tags spec: string[]), tagsOf spec

            RuleForm.Apart(fun k ->
                match own k with
                | [||] -> 0
                | [| tag |] -> 1 + System.Array.IndexOf(named, tag)
                | _ -> -1)),
        fun name spec ->
            let own = (fun (leg: Leg) -> leg.Shipment) >> tagsOf spec

            dispatchRule name (fun d -> [
                for (a, first), (b, second) in
                    pairs [
                        for leg in d.Legs do
                            if own leg <> [||] then leg, own leg
                    ] do
                    if Array.allPairs first second |> Array.exists (fun (x, y) -> x <> y) then
                        (a.Shipment, b.Shipment, d.Lane) => (d.Carries a + d.Carries b .<= 1.0)
            ])
    )

/// The size that leaves a terminal in each shift stays within a limit.
let shiftCapacity: Kind =
    Kind(
        "shiftCapacity",
        [ terminal; every; start; limit ],
        isLimit,
        ofPlans (fun spec plan -> [
            let hub = plan.Network.Terminal(value terminal spec)

            for from, until in plan.Network.Periods(number start spec * 1.0<time>, number every spec * 1.0<time>) do
                let size = sum (plan.Network.LanesOut hub) (fun lane -> plan.LoadIn(lane, from, until))
                (hub, from) => (size .<= number limit spec * 1.0<load>)
        ])
    )

let all: Kind[] = [| terminalCapacity; laneCapacity; maxDispatches; keepApart; inTree; keepTagsApart; shiftCapacity |]

/// The names of the fields of all kinds, each once.
let fields: RuleField[] =
    all |> Seq.collect _.Fields |> Seq.sortBy _.Holds |> Seq.distinctBy _.Name |> Seq.toArray

/// What to say of a name that is no kind's.
let unknown (name: string) : string =
    $"There is no rule kind \"{name}\".{Spelling.choose name (Seq.map (fun (k: Kind) -> k.Name) all)}"

let ofSpec (spec: RuleSpec) : Rule = (all |> Array.find (fun kind -> kind.Name = spec.Kind)).Rule spec
