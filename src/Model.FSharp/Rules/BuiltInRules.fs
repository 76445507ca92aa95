/// The rules that an instance file can ask for.
module internal PlsNetDesign.BuiltInRules

open PlsNetDesign.Modelling

/// The size transferred at a terminal, neither starting nor ending there, stays within a limit.
let terminalCapacity (id: string) (limit: float<load>) : Rule =
    rule "terminalCapacity" (fun plan -> [
        let terminal = plan.Network.Terminal id
        let arriving = plan.Network.LanesInto terminal |> Seq.collect plan.Network.LegsOn
        let passing = arriving |> Seq.filter (fun leg -> leg.Shipment.To <> terminal)
        terminal => (sum passing (fun leg -> leg.Shipment.Size * plan.Uses leg) .<= limit)
    ])

/// The size on a lane over the horizon stays within a limit.
let laneCapacity (id: string) (limit: float<load>) : Rule =
    rule "laneCapacity" (fun plan -> [ id => (plan.Load(plan.Network.Lane id) .<= limit) ])

/// A lane has at most so many dispatches.
let maxDispatches (id: string) (limit: int) : Rule =
    rule "maxDispatches" (fun plan -> [ id => (plan.Dispatches(plan.Network.Lane id) .<= float limit) ])

/// No two of the shipments share a dispatch.
let keepApart (ids: string[]) : Rule =
    rule "keepApart" (fun plan ->
        seq {
            let legs = ids |> Seq.distinct |> Seq.collect (plan.Network.Shipment >> plan.Network.LegsOf)

            for lane, onLane in legs |> Seq.groupBy _.Lane do
                for a, b in pairs onLane -> (a.Shipment, b.Shipment, lane) => (plan.Together(a, b) .<= 0.0)
        })

/// If one shipment leaves a terminal by a lane, no other with its destination leaves there by another.
let inTree: Rule =
    rule "inTree" (fun plan ->
        seq {
            for _, legs in plan.Network.Legs |> Seq.groupBy (fun leg -> leg.Lane.From, leg.Shipment.To) do
                let byShipment = legs |> Seq.groupBy _.Shipment |> Seq.toArray

                for leg in legs do
                    for other, exits in byShipment do
                        let elsewhere = exits |> Seq.filter (fun exit -> exit.Lane <> leg.Lane)

                        if other <> leg.Shipment && not (Seq.isEmpty elsewhere) then
                            (leg, other) => (plan.Uses leg + sum elsewhere plan.Uses .<= 1.0)
        })

let ofSpec (spec: RuleSpec) : Rule =
    match spec with
    | TerminalCapacity(terminal, limit) -> terminalCapacity terminal (float limit * 1.0<load>)
    | LaneCapacity(lane, limit) -> laneCapacity lane (float limit * 1.0<load>)
    | MaxDispatches(lane, limit) -> maxDispatches lane limit
    | KeepApart shipments -> keepApart shipments
    | InTree -> inTree
