/// The consolidation-based formulation, section 3 of Hewitt & Lehuédé (2024).
/// `ConsModel` holds the objective (13) and the variables (22) to (24).
module PlsNetDesign.Modelling.Cons

open PlsNetDesign

/// (14) Each shipment takes one path.
let private onePath =
    family "onePath" (fun (m: ConsModel) ->
        seq { for k in m.Network.Shipments -> k => (sum (m.Network.PathsOf k) m.Takes .= 1.0) })

/// (15) A shipment that uses a lane travels in exactly one chosen consolidation there.
let private cover =
    family "cover" (fun (m: ConsModel) ->
        seq { for leg in m.Network.Legs -> leg => (sum (m.Holding leg) m.Chosen .= m.Uses leg) })

/// (16) Shipments in one consolidation leave at one time. Apart, the second may not use the lane and so
/// leave at 0, which the first one's latest departure covers. In a repeating plan, it is their phases that are equal.
let private synchronise =
    family "synchronise" (fun (m: ConsModel) ->
        seq {
            for first, second in m.Companions do
                for a, b in [ first, second; second, first ] ->
                    (a, b.Shipment) => (m.Phase a - m.Phase b .<= m.LatestPhase a * (1.0 - m.Together(a, b)))
        })

/// (17) No departure comes before its window opens.
let private windowOpens =
    family "windowOpens" (fun (m: ConsModel) ->
        seq { for leg in m.Network.Legs -> leg => (m.Opens leg .<= m.Leaves leg) })

/// (18) No departure comes after its window closes.
let private windowCloses =
    family "windowCloses" (fun (m: ConsModel) ->
        seq { for leg in m.Network.Legs -> leg => (m.Leaves leg .<= m.Closes leg) })

let private leaving (m: ConsModel) (k: Shipment) (terminal: Terminal) : Leg seq =
    m.Network.LegsOf k |> Seq.filter (fun leg -> leg.Lane.From = terminal)

/// (19) A shipment leaves its origin after its release. The paper prints the due date here.
let private release =
    family "release" (fun (m: ConsModel) ->
        seq {
            for k in m.Network.Shipments ->
                k => (sum (leaving m k k.From) m.Leaves .>= m.Release k * (1.0 - m.Outsourced k))
        })

/// (20) A shipment reaches its destination by its due time.
let private due =
    family "due" (fun (m: ConsModel) ->
        seq {
            for k in m.Network.Shipments do
                let lastLegs = m.Network.LegsOf k |> Seq.filter (fun leg -> leg.Lane.To = k.To)
                k => (sum lastLegs m.Reaches .<= m.Due k)
        })

/// (21) A shipment leaves a terminal after it has reached it. Its destination, which it never leaves, is left out.
let private precedence =
    family "precedence" (fun (m: ConsModel) ->
        seq {
            for k in m.Network.Shipments do
                for terminal, arriving in m.Network.LegsOf k |> Seq.groupBy _.Lane.To do
                    if terminal <> k.To then
                        (k, terminal) => (sum arriving m.Reaches .<= sum (leaving m k terminal) m.Leaves)
        })

/// Where hours or departures apply, a shipment leaves within one of the windows that they allow.
let private hours =
    conditional "hours" (fun (m: ConsModel) ->
        seq {
            for leg in m.Network.Legs |> Seq.filter _.Lane.Times.HasCalendar do
                let windows = m.Windows leg
                (leg, "one") => (sum windows (fun (_, isChosen, _) -> isChosen) .= m.Uses leg)
                (leg, "time") => (sum windows (fun (_, _, time) -> time) .= m.Leaves leg)

                for w, (window, isChosen, time) in Array.indexed windows do
                    (leg, w + 1, "opens") => (m.Duration window.First * isChosen + m.Delay(window, isChosen) .<= time)
                    (leg, w + 1, "closes") => (time .<= m.Duration window.Last * isChosen)
        })

let private ready (m: ConsModel) (leg: Leg) : Expr<step> =
    m.Unloads leg + m.Duration leg.Lane.Times.Transfer * m.Uses leg

/// A shipment leaves a terminal once it has been unloaded there, and the transfer time has passed.
let private transfer =
    conditional "transfer" (fun (m: ConsModel) ->
        seq {
            for k in m.Network.Shipments do
                for terminal, arriving in m.Network.LegsOf k |> Seq.groupBy _.Lane.To do
                    let times = (Seq.head arriving).Lane.Times

                    if terminal <> k.To && (times.Transfer > 0L || times.CanBeClosed) then
                        (k, terminal) => (sum arriving (ready m) .<= sum (leaving m k terminal) m.Leaves)
        })

/// A shipment is late by the time from its due time until it is unloaded at its destination.
let private lateness =
    conditional "lateness" (fun (m: ConsModel) ->
        seq {
            for k in m.Network.Shipments |> Seq.filter (fun k -> k.LateRate > 0.0) do
                let lastLegs = m.Network.LegsOf k |> Seq.filter (fun leg -> leg.Lane.To = k.To)
                k => (sum lastLegs m.Unloads - m.Duration k.OnTime * (1.0 - m.Outsourced k) .<= m.Lateness k)
        })

/// In a repeating plan, a shipment leaves in one lap.
let private laps =
    conditional "laps" (fun (m: ConsModel) ->
        seq {
            for leg in m.Network.Legs |> Seq.filter (m.Laps.Choices >> List.isEmpty >> not) do
                (leg, "one") => (sum (m.Laps.Choices leg) snd .= m.Uses leg)
                (leg, "starts") => (m.Phase leg .>= 0.0<step>)
                (leg, "ends") => (m.Phase leg .<= m.LatestPhase leg * m.Uses leg)
        })

/// In a repeating plan, a shipment rides the first occurrence of its dispatch, so it waits less than a period.
let private firstOccurrence =
    conditional "firstOccurrence" (fun (m: ConsModel) ->
        seq {
            let period = m.Network.Period.Length

            for k in m.Network.Shipments |> Seq.filter (fun k -> m.LimitsWaits && k.Deadline - k.Start >= period) do
                for terminal, exits in m.Network.LegsOf k |> Seq.groupBy _.Lane.From do
                    let passes = sum exits m.Uses
                    let arriving = m.Network.LegsOf k |> Seq.filter (fun leg -> leg.Lane.To = terminal)
                    let ready = if terminal = k.From then m.Release k * passes else sum arriving (ready m)
                    (k, terminal) => (sum exits m.Leaves + m.Margin.If passes .<= ready + m.Duration period * passes)
        })

/// As many of each fleet's vehicles leave each terminal as arrive.
let private fleetBalance =
    conditional "fleetBalance" (fun (m: ConsModel) -> EmptyRuns.Balance(m.EmptyRuns, m))

let private from (name: string) (consolidations: Scope -> Consolidation[]) : Formulation<ConsModel> =
    Formulation<ConsModel>(name, fun scope -> ConsModel(scope, consolidations scope))
        .Add(onePath, cover, synchronise, windowOpens, windowCloses, release, due, precedence)
        .Add(hours, transfer, lateness, fleetBalance, laps, firstOccurrence)
        .AsPublished()

let private enumerate (prune: bool) (scope: Scope) : Consolidation[] =
    let all = Consolidations.enumerate scope.Network
    let unsound = prune && scope.Sensitivity.HasFlag Sensitivity.Splitting

    if unsound then
        scope.Notes.Add "Pruning is off: splitting a dispatch could break a rule or family."

    let kept =
        if prune && not unsound then
            Consolidations.prune scope.Network scope.Cancellation all
        else
            all

    scope.Counts["consolidations"] <- all.Length
    scope.Counts["kept"] <- kept.Length
    kept

/// CONS with consolidation pruning.
[<CompiledName "Pruned">]
let pruned: Formulation<ConsModel> = (from "cons" (enumerate true)).DeclareExact()

/// CONS over every consolidation.
[<CompiledName "Unpruned">]
let unpruned: Formulation<ConsModel> = (from "cons" (enumerate false)).DeclareExact()

/// CONS over the consolidations that pass a test, to try a pruning rule of your own.
[<CompiledName "Keeping">]
let keeping (keep: Consolidation -> bool) : Formulation<ConsModel> = from "cons" (enumerate false >> Array.filter keep)

/// CONS over a pool of consolidations, each given as its legs.
let internal over (pool: Leg[] seq) : Formulation<ConsModel> =
    from "cons" (fun scope -> [| for legs in pool -> Consolidations.ofLegs scope.Network legs |])
