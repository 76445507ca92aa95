/// The time-expanded formulation, section 2 of Hewitt & Lehuédé (2024).
/// `TenModel` holds the objective (1) and the variables (8) to (11).
module PlsNetDesign.Modelling.Ten

open PlsNetDesign

/// (2) Each shipment takes one path.
let private onePath =
    family "onePath" (fun (m: TenModel) ->
        seq { for k in m.Network.Shipments -> k => (sum (m.Network.PathsOf k) m.Takes .= 1.0) })

/// (3) A shipment that uses a lane leaves on it in exactly one period.
let private followPath =
    family "followPath" (fun (m: TenModel) ->
        seq { for leg in m.Network.Legs -> leg => (m.Uses leg .= sum (m.MovesOf leg) m.Travels) })

/// (4) A shipment enters at its release, exits when it is due, and is conserved in between.
let private balance =
    family "balance" (fun (m: TenModel) ->
        seq {
            for node in m.Nodes do
                let outflow = sum node.Leaving m.Travels + m.Waits node
                let inflow = sum node.Arriving m.Travels + m.Waits node.Previous
                node => (outflow - inflow .= node.Supply * (1.0 - m.Outsourced node.Shipment))
        })

/// (5) An arc's load is spread over its segments.
let private arcLoad =
    family "arcLoad" (fun (m: TenModel) ->
        seq {
            for arc in m.Arcs |> Seq.filter (fun arc -> isNull arc.Lane.Room) ->
                arc
                => (sum arc.Moves (fun move -> m.Size move.Leg.Shipment * m.Travels move)
                    .= sum (m.SegmentsOf arc) m.Carried)
        })

/// (6) A segment carries a load within its range if it is active, and nothing otherwise.
let private segmentRange =
    family "segmentRange" (fun (m: TenModel) ->
        seq {
            for s in m.Arcs |> Seq.collect m.SegmentsOf do
                (s, "low") => (s.Low * m.Active s .<= m.Carried s)
                (s, "high") => (m.Carried s .<= s.High * m.Active s)
        })

/// (7) At most one segment of an arc is active.
let private oneSegment =
    family "oneSegment" (fun (m: TenModel) ->
        seq { for arc in m.Arcs -> arc => (sum (m.SegmentsOf arc) m.Active .<= 1.0) })

/// (12) A shipment on an arc needs an active segment that can hold it.
let private strengthen =
    family "strengthen" (fun (m: TenModel) ->
        seq {
            for arc in m.Arcs do
                for move in arc.Moves do
                    let roomy = m.SegmentsOf arc |> Seq.filter (fun s -> s.High >= m.Size move.Leg.Shipment)
                    move => (m.Travels move .<= sum roomy m.Active)
        })

/// In place of (5) where other measures are billed: an arc's load is the greatest of its totals.
let private room =
    conditional "room" (fun (m: TenModel) ->
        seq {
            let arcs = m.Arcs |> Seq.filter (fun arc -> not (isNull arc.Lane.Room))

            let binds =
                m.Scope.Binaries(
                    "binds",
                    [
                        for arc in arcs do
                            for measure, _ in m.Totals arc -> arc, measure
                    ]
                )

            for arc in arcs do
                let billed, most = sum (m.SegmentsOf arc) m.Carried, (Seq.last (m.SegmentsOf arc)).High
                (arc, "one") => (sum (m.Totals arc) (fun (measure, _) -> binds[(arc, measure)]) .= 1.0)

                for measure, total in m.Totals arc do
                    (arc, measure, "fits") => (total .<= billed)
                    (arc, measure, "binds") => (billed .<= total + m.Tick + most * (1.0 - binds[(arc, measure)]))
        })

/// In a repeating plan, a shipment rides the first occurrence of its arc. Only a row on times could make it pay not to.
let private firstOccurrence =
    conditional "firstOccurrence" (fun (m: TenModel) ->
        seq {
            for k in m.Network.Shipments |> Seq.filter (fun _ -> m.Network.Period.Repeats && m.Scope.HasTimeRows) do
                let moves = m.Network.LegsOf k |> Seq.collect m.MovesOf

                for terminal, exits in moves |> Seq.groupBy _.Leg.Lane.From do
                    let arriving = moves |> Seq.filter (fun move -> move.Leg.Lane.To = terminal)
                    let afterTransfer = sum arriving (fun move -> m.LastChance(m.ReadyAfter move) * m.Travels move)
                    let last = if terminal = k.From then constant (m.LastChance k.Start) else afterTransfer
                    (k, terminal) => (sum exits (fun move -> float move.Period * m.Travels move) .<= last)
        })

/// As many of each fleet's vehicles leave each terminal as arrive.
let private fleetBalance =
    conditional "fleetBalance" (fun (m: TenModel) -> EmptyRuns.Balance(m.EmptyRuns, m))

/// Why TEN's optimum may lie above the problem's. With no reason, the two are equal.
let internal restrictions (network: Network) (sensitivity: Sensitivity) (period: int64) : string list = [

    if network.TimeGrid % period <> 0L then
        $"Not all times are multiples of the period {network.Clock.Span period}, so TEN rounds them."

    match network.Lanes |> Seq.tryFind (network.IsSubadditive >> not) with
    | Some lane -> $"On {lane}, two dispatches may beat one, but TEN merges all that leaves in a period."
    | None -> ()

    if sensitivity.HasFlag Sensitivity.Merging then
        "A rule or family may need shipments kept apart, but TEN merges all that leaves in a period."

    if sensitivity &&& (Sensitivity.Timing ||| Sensitivity.Grid) <> Sensitivity.None then
        "A rule or family concerns times, and TEN leaves only at the start of a period."
]

let private declare (period: decimal option) (scope: Scope) : TenModel =
    let period = defaultArg (Option.map scope.Network.Clock.Duration period) scope.Network.TimeGrid
    scope.Restrictions.AddRange(restrictions scope.Network scope.Sensitivity period)
    TenModel(scope, period)

let private from (period: decimal option) (strengthened: bool) : Formulation<TenModel> =
    let ten =
        Formulation<TenModel>("ten", declare period)
            .Add(onePath, followPath, balance, arcLoad, segmentRange, oneSegment)

    (if strengthened then ten.Add strengthen else ten)
        .Add(room, fleetBalance, firstOccurrence)
        .AsPublished()
        .DeclareExact()

/// TEN, with the greatest common divisor of the times as its period.
[<CompiledName "Plain">]
let plain: Formulation<TenModel> = from None false

/// TEN with the inequalities (12).
[<CompiledName "Strengthened">]
let strengthened: Formulation<TenModel> = from None true

/// TEN with a period of your own, with or without the inequalities (12).
[<CompiledName "WithPeriod">]
let withPeriod (period: decimal) (strengthened: bool) : Formulation<TenModel> =
    match TariffChecks.quantity "The period" period with
    | [] -> from (Some period) strengthened
    | problems -> raise (InputException(Array.ofList problems))
