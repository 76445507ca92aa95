/// The one checker. It works on the decimals as written, so it shares no rounding with the methods.
module internal PlsNetDesign.Checker

open System.Collections.Generic
open PlsNetDesign.Modelling

/// A plan's decisions, as constants.
type private Decided(network: Network, dispatches: PricedDispatch[], itineraries: PricedDispatch[][]) =
    inherit Decisions(network)
    let onLane = System.Linq.Enumerable.ToLookup(dispatches, _.Lane)
    let dispatchOf (leg: Leg) = itineraries[leg.Shipment.Index] |> Array.tryFind (fun d -> d.Lane = leg.Lane)
    let indicator (holds: bool) = constant (if holds then 1.0 else 0.0)

    // A rule over paths would pass a plan unseen on a path that the list lacks.
    let unlisted =
        lazy
            if network.Listed.Truncated then
                network.Shipments
                |> Seq.tryFind (fun k -> not (network.PathsOf k |> Seq.exists (Itineraries.takes itineraries[k.Index])))
            else
                None

    let spec = network.Instance.Spec

    let onPassage (leg: Leg) (time: Passage -> decimal) : Expr<time> =
        let passages = Passage.Along(spec, leg.Shipment, itineraries[leg.Shipment.Index])
        sum (passages |> Seq.filter (fun own -> own.Dispatch.Lane = leg.Lane) |> Seq.truncate 1) (fun own -> constant (float (time own) * 1.0<time>))

    let leavesIn (from: float<time>) (until: float<time>) (d: PricedDispatch) =
        let depart = d.Depart + Repeats.shift spec d.Depart (Clock.Written from)
        Clock.Written from <= depart && depart < Clock.Written until

    interface IHasDispatches with
        member _.ForEachDispatch rowsOn = [
            for lane in onLane do
                for row in rowsOn lane.Key do
                    for d in lane do
                        (row.Key, network.Graph.Show(d.Lane.From, d.Depart))
                        => (row.Activity(fun leg -> indicator (dispatchOf leg = Some d)) .<= row.Limit)
        ]

    interface IUsesLegs with
        member _.Uses leg = indicator (dispatchOf leg).IsSome
        member _.Outsourced k = indicator (itineraries[k.Index].Length = 0)

    interface ISumsLoads with
        member _.SumsLoads = network.IsLarge

        member _.LoadIn(lane, window) =
            sum onLane[lane] (fun d ->
                constant (if window.Holds(network.Clock.Down d.Depart) then float d.Load * 1.0<load> else 0.0<load>))

        member _.Transferred lane =
            sum (onLane[lane] |> Seq.collect _.Shipments) (fun k ->
                constant (if k.To = lane.To then 0.0<load> else k.Size))

    override _.Takes path =
        for k in Option.toList unlisted.Value do
            raise (
                InputException
                    $"A rule asks which path {k} takes, but it has too many to list. State the rule with Uses."
            )

        indicator (Itineraries.takes itineraries[path.Shipment.Index] path)

    override _.Departs leg = onPassage leg _.Depart
    override _.Unloaded leg = onPassage leg _.Unloaded
    override _.Together(first, second) = indicator ((dispatchOf first).IsSome && dispatchOf first = dispatchOf second)
    override _.LeavesIn(leg, from, until) = indicator (dispatchOf leg |> Option.exists (leavesIn from until))
    override _.DispatchesIn(lane, from, until) = sum onLane[lane] (leavesIn from until >> indicator)

    override _.VehiclesIn(lane, from, until) =
        sum onLane[lane] (fun d -> float d.Vehicles * indicator (leavesIn from until d))

    override _.Vehicles lane = sum onLane[lane] (fun d -> constant (float d.Vehicles))
    override _.Dispatches lane = constant (float (Seq.length onLane[lane]))

let private lookUp
    (found: ResizeArray<Violation>)
    (kind: ViolationKind)
    (noun: string)
    (known: Dictionary<string, 'T>)
    (id: string)
    : 'T option =
    match known.TryGetValue id with
    | true, item -> Some item
    | _ ->
        let hint = if found.Count < 100 then Spelling.suggest id known.Keys else ""
        found.Add(Violation(kind, id, 0.0, $"The instance has no {noun} \"{id}\".{hint}"))
        None

let private resolve (graph: Graph) (found: ResizeArray<Violation>) (place: int, dispatch: Dispatch) : PricedDispatch option =
    let shipments =
        dispatch.Shipments
        |> Seq.choose (lookUp found ViolationKind.UnknownShipment "shipment" graph.ShipmentById)
        |> Seq.toArray

    lookUp found ViolationKind.UnknownLane "lane" graph.LaneById dispatch.Lane
    |> Option.filter (fun _ -> shipments.Length > 0)
    |> Option.map (fun lane -> PricedDispatch(place, lane, dispatch.Depart, shipments))

let private checkDispatch (spec: InstanceSpec) (found: ResizeArray<Violation>) (d: PricedDispatch) : unit =
    if d.Charge = infinity then
        let limit = Ticks.toDecimal d.Lane.MaxLoad
        let carries = if d.BilledLoad > d.Load then "takes the room of" else "carries"
        let message = $"A dispatch on {d.Lane} {carries} {d.BilledLoad}, but its tariff allows {limit}."
        found.Add(Violation(ViolationKind.Overweight, d.Lane.Id, float (d.BilledLoad - limit), message))

    if Repeats.stated spec d.Depart <> d.Depart then
        let message =
            $"A dispatch on {d.Lane} leaves at {d.Depart}, but the plan repeats every {spec.RepeatEvery}. State it as {Repeats.stated spec d.Depart}."

        found.Add(Violation(ViolationKind.OutsidePeriod, d.Lane.Id, 0.0, message))

    let within (hours: OpeningHours) (why: string) =
        if not (isNull hours) && hours.Next d.Depart <> Some d.Depart then
            let wait = defaultArg (hours.Next d.Depart) d.Depart - d.Depart
            let message = $"A dispatch on {d.Lane} leaves at {Calendar.showIn spec d.Lane.From.Zone d.Depart}, {why}."
            found.Add(Violation(ViolationKind.Closed, d.Lane.Id, float wait, message))

    within d.Lane.From.Spec.Conditions.Hours "when its terminal is closed"
    within d.Lane.Spec.Conditions.Departures "which is not one of the lane's departures"

/// The shipments that the plan rightly leaves out.
let private outsourcedIn
    (graph: Graph)
    (found: ResizeArray<Violation>)
    (itineraries: PricedDispatch[][])
    (plan: Plan)
    : Shipment[] =
    [|
        for k in
            plan.Outsourced
            |> Seq.distinct
            |> Seq.choose (lookUp found ViolationKind.UnknownShipment "shipment" graph.ShipmentById) do
            let report (why: string) =
                found.Add(Violation(ViolationKind.NotOutsourceable, k.Id, 0.0, $"{k} is outsourced, but {why}."))

            if not k.CanBeOutsourced then report "has no outsource cost"
            elif itineraries[k.Index].Length > 0 then report "is in a dispatch as well"
            else k
    |]

let private checkRule (decided: Decisions) (found: ResizeArray<Violation>) (rule: Rule) : unit =
    let walker = TermWalker()

    for row in rule.Family.Rows decided do
        let difference = walker.Walk(row.Relation.Difference, fun _ _ -> ())

        let excess =
            match row.Relation.Sense with
            | AtMost -> difference
            | AtLeast -> -difference
            | Exactly -> abs difference

        if System.Double.IsNaN excess || excess > Limits.RowTolerance + 1e-15 * walker.Magnitude then
            let name = Naming.indexed rule.Name row.Key
            let amount = System.Math.Round(excess, 6)
            found.Add(Violation(ViolationKind.RuleBroken, name, amount, $"The rule {name} is broken by {amount}."))

/// Whether a rule's form shows that it holds, which is much quicker than going through its rows.
let private surelyHolds (dispatches: PricedDispatch[]) (rule: Rule) : bool =
    match rule.Form with
    | RuleForm.Apart classOf ->
        dispatches
        |> Array.forall (fun d ->
            let classes = d.Shipments |> Seq.map classOf |> Seq.filter ((<>) 0)
            classes |> Seq.pairwise |> Seq.exists RuleForm.Clash |> not)
    | RuleForm.InTree ->
        let exits = Dictionary<struct (int * int), Lane>()

        dispatches
        |> Array.forall (fun d ->
            d.Shipments
            |> Seq.forall (fun k ->
                let key = struct (d.Lane.From.Index, k.To.Index)
                exits.TryAdd(key, d.Lane) || exits[key] = d.Lane))
    | _ -> false

let private penaltyOf (decided: Decisions) (rule: Rule) : float =
    let walker, greatest = TermWalker(), Dictionary<obj option, float>(HashIdentity.Structural)

    for row in rule.Family.Rows decided do
        greatest[Some row.Key] <-
            max (greatest.GetValueOrDefault(Some row.Key)) (walker.Walk(row.Relation.Difference, fun _ _ -> ()))

    match Seq.sum greatest.Values with
    | total when System.Double.IsFinite total -> total
    | total -> raise (InputException $"The penalty {rule.Name} comes to {total}. Use finite numbers.")

/// Prices a plan and lists all that is wrong with it.
let check (problem: Problem) (plan: Plan) : CheckedPlan =
    let network = problem.Network
    let found = ResizeArray<Violation>()

    let dispatches =
        plan.Dispatches
        |> Seq.indexed
        |> Seq.choose (resolve network.Graph found)
        |> Seq.sortWith (fun a b ->
            if a.Depart <> b.Depart then compare a.Depart b.Depart else a.Lane.Index - b.Lane.Index)
        |> Seq.toArray

    let boarded = Array.init network.Shipments.Count (fun _ -> ResizeArray())

    for d in dispatches do
        for k in d.Shipments do
            boarded[k.Index].Add d

        checkDispatch network.Instance.Spec found d

    let itineraries = Array.map2 (Itineraries.inOrder network.Period) network.Graph.Shipments boarded
    let outsourced = outsourcedIn network.Graph found itineraries plan
    let isOutsourced = HashSet(plan.Outsourced).Contains

    for k in network.Shipments do
        if not (isOutsourced k.Id) then
            Itineraries.check network found k itineraries[k.Index]

    let empties =
        if not (isNull plan.Empties) then Empties.stated network.Graph found plan.Empties
        elif network.Graph.Fleet.Lanes.Length = 0 then [||]
        else Empties.cheapest network.Graph dispatches

    if dispatches |> Array.exists _.Lane.IsOwnFleet || empties.Length > 0 then
        Empties.checkBalance found dispatches empties

    if not (isNull plan.Tours) then
        TourChecks.check network.Graph found dispatches empties plan.Tours

    let decided = lazy Decided(network, dispatches, itineraries)
    let taken = lazy Networks.along network.Graph (itineraries |> Array.map (Array.map _.Lane))
    let decidedOnTaken = lazy Decided(taken.Value, dispatches, itineraries)
    let penalties = problem.Rules |> Array.filter _.IsPenalty

    for rule in problem.Rules do
        if not (rule.IsPenalty || surelyHolds dispatches rule) then
            checkRule (if rule.Form.IsAny then decided.Value else decidedOnTaken.Value) found rule

    let charged (name: string, alike: Rule[]) = KeyValuePair(name, Array.sumBy (penaltyOf decided.Value) alike)

    let penalties =
        if penalties.Length = 0 then
            [||]
        else
            penalties |> Array.groupBy _.Name |> Array.map charged

    CheckedPlan(problem, plan, dispatches, itineraries, outsourced, empties, penalties, found.ToArray())
