// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

/// The optimum by trying everything. It reads an instance's raw data, and shares no code with the methods.
module internal PlsNetDesign.Properties.BruteForce

open PlsNetDesign

let rec price (tariff: Tariff) (load: decimal) : float =
    match tariff with
    | _ when load <= 0m -> 0.0
    | PerVehicle v -> float (ceil (load / v.Capacity)) * v.TruckloadCost
    | Harmonic(v, _) when load > v.Capacity -> v.TruckloadCost + price tariff (load - v.Capacity)
    | Harmonic(v, m) ->
        let upTo (share: float) =
            List.sum [ for s in 1..m -> min 1.0 (max 0.0 (share * float m - float (s - 1))) / float s ]

        v.TruckloadCost * upTo (float (load / v.Capacity)) / upTo 1.0
    | Piecewise(segments, repeat) ->
        let ends = [| 0m; yield! segments |> Array.map _.UpTo.GetValueOrDefault(1e20m) |]
        let top = Array.last ends

        if load <= top then
            List.min [
                for i, s in Array.indexed segments do
                    if ends[i] <= load && load <= ends[i + 1] then
                        s.Fixed + s.Rate * float load
            ]
        elif repeat then
            price tariff top + price tariff (load - top)
        else
            infinity
    | WeightBreaks sheet ->
        let billable = sheet.Breaks |> Array.filter (fun b -> sheet.Bump || b.From <= load)
        let listed = billable |> Array.map (fun b -> b.Rate * float (max load b.From)) |> Array.min
        max sheet.MinimumCharge (listed * (1.0 - sheet.Discount) / sheet.Per) * (1.0 + sheet.FuelSurcharge)
    | MixedFleet(v, most, outsourced) ->
        List.min [
            for n in 0 .. min (most.GetValueOrDefault 1000) (int (ceil (load / v.Capacity))) ->
                float n * v.TruckloadCost + price outsourced (load - decimal n * v.Capacity)
        ]

/// Every simple path that fits the shipment's window.
let paths (spec: InstanceSpec) (k: ShipmentSpec) : LaneSpec list list =
    let rec from (place: string) (clock: decimal) (seen: string list) = [
        if place = k.To then
            []
        else
            for lane in spec.Lanes do
                if lane.From = place && clock + lane.Time <= k.Due && not (List.contains lane.To seen) then
                    for rest in from lane.To (clock + lane.Time) (lane.To :: seen) do
                        lane :: rest
    ]

    from k.From k.Release [ k.From ]

/// A dispatch and its shipments, by their position in the instance.
[<NoComparison>]
type Load = { Lane: LaneSpec; Aboard: int list }

let private isTimely (spec: InstanceSpec) (routes: LaneSpec list[]) (loads: Load list) : bool =
    let loads = Array.ofList loads
    let depart = Array.create loads.Length -1e20m

    let pass () =
        let mutable changed, late = false, false

        for k, route in Array.indexed routes do
            let mutable clock = spec.Shipments[k].Release

            for lane in route do
                let d = loads |> Array.findIndex (fun l -> l.Lane.Id = lane.Id && List.contains k l.Aboard)
                changed <- changed || clock > depart[d]
                depart[d] <- max depart[d] clock
                clock <- depart[d] + lane.Time

            late <- late || clock > spec.Shipments[k].Due

        changed, late

    // Times that still move after a pass for each dispatch are chasing each other round a cycle.
    let rec settle (passes: int) =
        match pass () with
        | _, true -> false
        | false, _ -> true
        | true, _ -> passes > 0 && settle (passes - 1)

    settle (loads.Length + 1)

let private meets (spec: InstanceSpec) (loads: Load list) (rule: RuleSpec) : bool =
    let riders = [
        for l in loads do
            for k in l.Aboard -> l.Lane, spec.Shipments[k]
    ]

    let total (counts: LaneSpec * ShipmentSpec -> bool) =
        riders |> List.filter counts |> List.sumBy (fun (_, k) -> k.Size)

    let value (field: string) : 'T = unbox (rule.ValueOf field)

    match rule.Kind with
    | "terminalCapacity" ->
        total (fun (lane, k) -> lane.From = value "terminal" && k.From <> lane.From) <= value "limit"
    | "laneCapacity" -> total (fun (lane, _) -> lane.Id = value "lane") <= value "limit"
    | "maxDispatches" -> decimal (loads |> List.filter (fun l -> l.Lane.Id = value "lane")).Length <= value "limit"
    | "keepApart" ->
        let isNamed (k: int) = Array.contains spec.Shipments[k].Id (value "shipments")
        loads |> List.forall (fun l -> (List.filter isNamed l.Aboard).Length <= 1)
    | _ ->
        let exits = riders |> List.map (fun (lane, k) -> (lane.From, k.To), lane.Id) |> List.distinct
        exits.Length = (List.distinctBy fst exits).Length

/// Each way to put a shipment aboard on every lane of a path: in a dispatch that is there, or in a new one.
let rec private boardings (k: int) (path: LaneSpec list) (loads: Load list) : Load list list =
    match path with
    | [] -> [ loads ]
    | lane :: rest ->
        [
            { Lane = lane; Aboard = [ k ] } :: loads
            for i, l in List.indexed loads do
                if l.Lane.Id = lane.Id then
                    List.updateAt i { l with Aboard = k :: l.Aboard } loads
        ]
        |> List.collect (boardings k rest)

/// The least cost, or infinity if there is no plan. It takes the path policy to be "all".
let optimum (instance: Instance) : float =
    let spec = instance.Spec
    let options = spec.Shipments |> Array.map (paths spec)

    let cost (l: Load) =
        let size = l.Aboard |> List.sumBy (fun k -> spec.Shipments[k].Size)
        price l.Lane.Tariff size + float size * l.Lane.UnitCost

    let rec best (routes: LaneSpec list[]) (loads: Load list) : float =
        if not (isTimely spec routes loads && Array.forall (meets spec loads) spec.Rules) then
            infinity
        elif routes.Length = options.Length then
            List.sumBy cost loads
        else
            List.min [
                infinity
                for path in options[routes.Length] do
                    for more in boardings routes.Length path loads do
                        best (Array.append routes [| path |]) more
            ]

    best [||] []
