// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// The rules of a remainder: the whole problem's, and those that make the parts of a shipment one path.
module internal PlsNetDesign.RemainderRules

open PlsNetDesign.Modelling

let private restated (map: RemainderMap) (whole: Rule) : Rule =
    let form =
        match whole.Form with
        | RuleForm.Apart classOf ->
            RuleForm.Apart(fun k ->
                map.Members k.Index |> Seq.map classOf |> Seq.tryFind ((<>) 0) |> Option.defaultValue 0)
        // The search counts forks by destination, and a part that ends at a pin has lost its own.
        | RuleForm.InTree when map.Pins.Length > 0 && map.Start.Plan.Network.IsLarge ->
            raise (
                InputException
                    "In a network this large, pins cannot be combined with the rule inTree. Remove one of the two."
            )
        | RuleForm.InTree when map.Pins.Length > 0 -> RuleForm.Any
        | same -> same

    Rule(family whole.Name (fun rest -> whole.Family.Rows(RemainderDecisions(map, rest))), whole.IsPenalty, Form = form)

/// The whole paths that a shipment may still take; None if it may take any.
let pathsLeft (network: Network) (own: Progress) : Lane[][] option =
    Option.ofObj (network.OwnPaths own.Shipment)
    |> Option.map (Array.map _.LaneArray >> Array.filter (fun lanes -> lanes.Length > 0 && own.Follows lanes))

let rec private combinations (choices: 'T list list) : 'T list list =
    match choices with
    | [] -> [ [] ]
    | first :: rest -> List.allPairs first (combinations rest) |> List.map List.Cons

/// No terminal is passed by two parts of a shipment, and their paths together are one that it may take.
let private onePath (map: RemainderMap) (split: Progress[]) : Rule =
    let rows (plan: Decisions) : Row seq = [
        for own in split do
            let parts = [ for index in map.PartsOf own.Shipment -> plan.Network.Shipments[index] ]

            match pathsLeft map.Start.Plan.Network own with
            | None ->
                for terminal, arriving in parts |> Seq.collect plan.Network.LegsOf |> Seq.groupBy _.Lane.To do
                    if Seq.length (arriving |> Seq.distinctBy _.Shipment) > 1 then
                        (own.Shipment, string terminal) => (sum arriving plan.Uses .<= 1.0)
            | Some paths ->
                let allowed = [ for path in paths -> [ for part in own.Parts -> (part.Within path).Value ] ]

                for routes in combinations (List.transpose allowed |> List.map List.distinct) |> List.except allowed do
                    let lanes = [
                        for part, route in List.zip parts routes do
                            for lane in route -> part, plan.Network.Lanes[lane.Index]
                    ]

                    let legs = List.choose plan.Network.FindLeg lanes

                    (own.Shipment, String.concat " " [ for _, lane in lanes -> lane.Id ])
                    => (sum legs plan.Uses .<= float (lanes.Length - 1))
    ]

    Rule(family "onePath" rows, false, Form = RuleForm.Limit)

/// Pins that leave together on one lane stay two dispatches.
let private pinsApart (map: RemainderMap) (ids: string[]) : Rule[] =
    map.Pins
    |> Array.groupBy (fun pin -> pin.Lane, pin.Depart)
    |> Array.filter (fun (_, twins) -> twins.Length > 1)
    |> Array.map (fun (_, twins) ->
        BuiltInRules.ofSpec (BuiltInRules.keepApart.With [| twins |> Array.map (fun pin -> ids[map.IndexOf pin]) |]))

/// `ids` are those of the remainder's shipments.
let all (map: RemainderMap) (whole: Problem) (ids: string[]) : Rule[] =
    let split = map.Progress |> Array.filter (fun own -> own.Parts.Length > 1)

    [|
        yield! whole.Rules |> Array.map (restated map)
        yield! pinsApart map ids
        if split.Length > 0 then onePath map split
    |]
