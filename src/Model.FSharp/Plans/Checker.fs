/// The one checker. It works on the decimals as written, so it shares no rounding with the methods.
module internal PlsNetDesign.Checker

open System.Collections.Generic
open PlsNetDesign.Modelling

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

let private resolve
    (graph: Graph)
    (found: ResizeArray<Violation>)
    (place: int, dispatch: Dispatch)
    : PricedDispatch option =
    let shipments =
        dispatch.Shipments
        |> Seq.choose (lookUp found ViolationKind.UnknownShipment "shipment" graph.ShipmentById)
        |> Seq.toArray

    lookUp found ViolationKind.UnknownLane "lane" graph.LaneById dispatch.Lane
    |> Option.map (fun lane -> PricedDispatch(place, dispatch, lane, shipments))
    |> Option.filter (fun d -> shipments.Length > 0 || d.VehiclesRun.HasValue)

let private checkVehiclesRun (found: ResizeArray<Violation>) (d: PricedDispatch) : unit =
    let report (amount: decimal) (message: string) =
        found.Add(Violation(ViolationKind.Overweight, d.Lane.Id, float amount, $"A dispatch on {d.Lane} {message}."))

    match d.Lane.Spec.Tariff with
    | PerVehicle _ when d.BilledLoad > d.Space ->
        report (d.BilledLoad - d.Space) $"has a load of {d.BilledLoad}, but its vehicles hold {Figures.Exact d.Space}"
    | PerVehicle(_, most)
    | MixedFleet(_, most, _) when most.HasValue && d.Vehicles > decimal most.Value ->
        report (d.Vehicles - decimal most.Value) $"has {d.Vehicles} vehicles, but its tariff allows {most}"
    | _ -> ()

let private checkDispatch (spec: InstanceSpec) (found: ResizeArray<Violation>) (d: PricedDispatch) : unit =
    if d.VehiclesRun.HasValue then checkVehiclesRun found d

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

            let message =
                $"A dispatch on {d.Lane} leaves at {Calendar.showIn spec d.Lane.From.Zone d.Depart}, {why}."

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
        Empties.checkBalance network.Graph found dispatches empties

    if not (isNull plan.Tours) then
        TourChecks.check network.Graph found dispatches empties plan.Tours

    let decided = lazy Decided(network, dispatches, itineraries, empties)
    let taken = lazy Networks.along network.Graph (itineraries |> Array.map (Array.map _.Lane))
    let decidedOnTaken = lazy Decided(taken.Value, dispatches, itineraries, empties)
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
