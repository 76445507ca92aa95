/// The one checker. It works on the decimals as written, so it shares no rounding with the methods.
module internal PlsNetDesign.Checker

open System.Collections.Generic
open PlsNetDesign.Modelling

let private takes (itinerary: PricedDispatch[]) (path: Path) : bool =
    itinerary.Length = path.Steps.Length
    && Array.forall2 (fun (d: PricedDispatch) lane -> d.Lane = lane) itinerary path.Steps

/// A plan's decisions, as constants.
type private Decided(network: Network, dispatches: PricedDispatch[], itineraries: PricedDispatch[][]) =
    inherit Decisions(network)
    let counts = dispatches |> Array.countBy _.Lane |> readOnlyDict
    let dispatchOf (leg: Leg) = itineraries[leg.Shipment.Index] |> Array.tryFind (fun d -> d.Lane = leg.Lane)
    let indicator (holds: bool) = constant (if holds then 1.0 else 0.0)

    // A rule over paths would pass a plan unseen on a path that the list lacks.
    let unlisted =
        lazy
            if network.Listed.Truncated then
                network.Shipments
                |> Seq.tryFind (fun k -> not (network.PathsOf k |> Seq.exists (takes itineraries[k.Index])))
            else
                None

    interface IUsesLegs with
        member _.Uses leg = indicator (dispatchOf leg).IsSome

    override _.Takes path =
        for k in Option.toList unlisted.Value do
            raise (
                InputException
                    $"A rule asks which path {k} takes, but it has too many to list. State the rule with Uses."
            )

        indicator (takes itineraries[path.Shipment.Index] path)

    override _.Departs leg = sum (Option.toList (dispatchOf leg)) (fun d -> constant (float d.Depart * 1.0<time>))
    override _.Together(first, second) = indicator ((dispatchOf first).IsSome && dispatchOf first = dispatchOf second)
    override _.Dispatches lane = constant (float (counts.GetValueOrDefault lane))

let private resolve (graph: Graph) (found: ResizeArray<Violation>) (dispatch: Dispatch) : PricedDispatch option =
    let lookUp (kind: ViolationKind) (noun: string) (known: Dictionary<string, 'T>) (id: string) =
        match known.TryGetValue id with
        | true, item -> Some item
        | _ ->
            let hint = if found.Count < 100 then Spelling.suggest id known.Keys else ""
            found.Add(Violation(kind, id, 0.0, $"The instance has no {noun} \"{id}\".{hint}"))
            None

    let shipments =
        dispatch.Shipments
        |> Seq.choose (lookUp ViolationKind.UnknownShipment "shipment" graph.ShipmentById)
        |> Seq.toArray

    lookUp ViolationKind.UnknownLane "lane" graph.LaneById dispatch.Lane
    |> Option.filter (fun _ -> shipments.Length > 0)
    |> Option.map (fun lane -> PricedDispatch(lane, dispatch.Depart, shipments))

/// After a lane that takes no time, the next dispatch may leave at once, so only the terminals tell their order.
let private inOrder (k: Shipment) (byTime: ResizeArray<PricedDispatch>) : PricedDispatch[] =
    let itinerary = byTime.ToArray()

    for i in 0 .. itinerary.Length - 2 do
        let place = if i = 0 then k.From else itinerary[i - 1].Lane.To

        for j in i + 1 .. itinerary.Length - 1 do
            if
                itinerary[i].Lane.From <> place
                && itinerary[j].Lane.From = place
                && itinerary[j].Depart = itinerary[i].Depart
            then
                let displaced = itinerary[i]
                itinerary[i] <- itinerary[j]
                itinerary[j] <- displaced

    itinerary

let private isAllowed (network: Network) (k: Shipment) (itinerary: PricedDispatch[]) : bool =
    if k.Spec.Paths.Length > 0 then
        k.Spec.Paths
        |> Array.contains [|
            k.From.Id
            for d in itinerary do
                d.Lane.To.Id
        |]
    else
        network.Instance.Spec.PathPolicy.IsAllPaths || network.PathsOf k |> Seq.exists (takes itinerary)

let private checkItinerary
    (network: Network)
    (found: ResizeArray<Violation>)
    (k: Shipment)
    (itinerary: PricedDispatch[])
    =
    let show (time: decimal) = Calendar.show network.Instance.Spec time

    let report (kind: ViolationKind) (amount: decimal) (message: string) =
        found.Add(Violation(kind, k.Id, float amount, message))

    let visited = HashSet [ k.From ]
    let before = found.Count
    let mutable place, ready = k.From, k.Spec.Release

    for d in itinerary do
        if d.Lane.From <> place then
            report ViolationKind.BrokenPath 0m $"{k} leaves {d.Lane.From} at {show d.Depart}, but is at {place}."
        elif not (visited.Add d.Lane.To) then
            report ViolationKind.BrokenPath 0m $"{k} visits {d.Lane.To} twice."
        elif d.Depart < ready then
            report
                ViolationKind.TooEarly
                (ready - d.Depart)
                $"{k} leaves {place} at {show d.Depart}, but is not there until {show ready}."

        place <- d.Lane.To
        ready <- d.Arrive

    if place <> k.To then
        report ViolationKind.Undelivered 0m $"{k} ends at {place}, but is bound for {k.To}."
    elif ready > k.Spec.Due then
        report
            ViolationKind.TooLate
            (ready - k.Spec.Due)
            $"{k} arrives at {show ready}, but is due at {show k.Spec.Due}."
    elif found.Count = before && not (isAllowed network k itinerary) then
        let lanes = itinerary |> Array.map _.Lane.Id |> String.concat ", "

        report
            ViolationKind.PathNotAllowed
            0m
            $"{k} takes {lanes}, which {PolicyLimits.broken network.Graph k (Array.map (fun (d: PricedDispatch) -> d.Lane) itinerary)}"

let private checkRule (decided: Decisions) (found: ResizeArray<Violation>) (rule: Rule) : unit =
    let walker = TermWalker()

    for row in rule.Family.Rows decided do
        let difference = walker.Walk(row.Relation.Difference, fun _ _ -> ())

        let excess =
            match row.Relation.Sense with
            | AtMost -> difference
            | AtLeast -> -difference
            | Exactly -> abs difference

        // Below one tick, and above the rounding of the doubles that were added.
        if System.Double.IsNaN excess || excess > 1e-7 + 1e-15 * walker.Magnitude then
            let name = Naming.indexed rule.Name row.Key
            let amount = System.Math.Round(excess, 6)
            found.Add(Violation(ViolationKind.RuleBroken, name, amount, $"The rule {name} is broken by {amount}."))

/// Prices a plan and lists all that is wrong with it.
let check (problem: Problem) (plan: Plan) : CheckedPlan =
    let network = problem.Network
    let found = ResizeArray<Violation>()

    let dispatches =
        plan.Dispatches
        |> Seq.choose (resolve network.Graph found)
        |> Seq.sortWith (fun a b ->
            if a.Depart <> b.Depart then compare a.Depart b.Depart else a.Lane.Index - b.Lane.Index)
        |> Seq.toArray

    let boarded = Array.init network.Shipments.Count (fun _ -> ResizeArray())

    for d in dispatches do
        for k in d.Shipments do
            boarded[k.Index].Add d

        if d.Charge = infinity then
            let limit = Ticks.toDecimal d.Lane.MaxLoad
            let message = $"A dispatch on {d.Lane} carries {d.Load}, but its tariff allows {limit}."
            found.Add(Violation(ViolationKind.Overweight, d.Lane.Id, float (d.Load - limit), message))

    let itineraries = Array.map2 inOrder network.Graph.Shipments boarded
    Array.iter2 (checkItinerary network found) network.Graph.Shipments itineraries

    for rule in problem.Rules do
        checkRule (Decided(network.ForRules, dispatches, itineraries)) found rule

    CheckedPlan(network, plan, dispatches, itineraries, found.ToArray())
