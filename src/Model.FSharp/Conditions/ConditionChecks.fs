/// What makes an operating condition unusable, each as its field and a sentence with the remedy.
module internal PlsNetDesign.ConditionChecks

open System

let private amount (name: string) (value: decimal) : string list =
    if value < 0m then [ $"{name} is {value}. Give 0 or more." ]
    elif value > 0m then TariffChecks.quantity name value
    else []

let private price (name: string) (value: Nullable<float>) : string list =
    TariffChecks.money name (value.GetValueOrDefault())

let private hours (hours: OpeningHours) : string list = [
    if not (isNull hours) then
        if hours.Windows.Count = 0 then
            "There is no window. Add one, or leave the hours out for no limit."

        if hours.Every.HasValue then
            yield! TariffChecks.quantity "The time between repeats" hours.Every.Value

        for opens, closes in hours.Windows do
            if max (abs opens) (abs closes) > Limits.Instant then
                "A time is past the limit of 1e18. Use a larger unit."
            elif closes < opens then
                $"The window from {opens} to {closes} ends before it starts. Swap its ends; or if it runs overnight, count on past midnight, as in 15 to 25."
]

let ofTerminal (terminal: TerminalConditions) : (string * string list) list = [
    "transferTime", amount "The transfer time" terminal.TransferTime
    "transferCost", TariffChecks.money "The transfer cost" terminal.TransferCost
    "hours", hours terminal.Hours
    "turnTime", amount "The turn time" terminal.TurnTime

    if not (isNull terminal.TimeZone) && isNull (Zones.find terminal.TimeZone) then
        "timeZone", [ Zones.unknown terminal.TimeZone ]
]

let ofLane (lane: LaneSpec) : (string * string list) list = [
    let own = lane.Conditions
    "departures", hours own.Departures
    "emptyCost", price "The empty cost" own.EmptyCost

    if not (isNull own.Fleet) && String.IsNullOrWhiteSpace own.Fleet then
        "fleet", [ "The fleet's name is empty. Give one, or leave it out." ]
    elif not (isNull own.Fleet || own.EmptyCost.HasValue) then
        "fleet",
        [
            $"The fleet {own.Fleet} has no empty cost on this lane, so its vehicles could not return. Add one."
        ]

    "sameRoom",
    [
        if own.SameRoom.Count > 0 && not (own.SameRoom.ContainsKey LaneConditions.Size) then
            "The size that takes this room is missing. Add it, as in \"size\": 22000."
        for KeyValue(measure, room) in own.SameRoom do
            yield! TariffChecks.quantity $"The room for {measure}" room
    ]

    match lane.Tariff with
    | _ when not own.EmptyCost.HasValue -> ()
    | PerVehicle(vehicle, _) when own.EmptyCost.Value <= vehicle.TruckloadCost -> ()
    | PerVehicle(vehicle, _) ->
        "emptyCost",
        [
            $"The empty cost of {own.EmptyCost} is above the truckload cost. Give at most {vehicle.TruckloadCost}."
        ]
    | _ ->
        "emptyCost",
        [
            "Only a lane that is billed per vehicle has empty vehicles. Remove the empty cost; or for own vehicles beside a carrier, state two lanes, each with an id."
        ]
]

let ofShipment (shipment: ShipmentConditions) : (string * string list) list = [
    "maxLate", amount "The most lateness" (shipment.MaxLate.GetValueOrDefault())
    "lateCost", price "The late cost" shipment.LateCost
    "outsourceCost", price "The outsource cost" shipment.OutsourceCost

    if shipment.LateCost.HasValue && not shipment.MaxLate.HasValue then
        "lateCost",
        [
            "A late cost needs a limit on the lateness. Give maxLate (max_late in a table), or remove the cost."
        ]

    for KeyValue(measure, value) in shipment.Measures do
        if measure = LaneConditions.Size then
            "measures", [ "The size is not one of the other measures. Give it as the shipment's size." ]
        else
            "measures", amount $"The {measure}" value
]

/// The lanes on which all the freight, counted by some measure, would be billed as more than a size can be.
let overfull (spec: InstanceSpec) : (int * string) list = [
    let totals =
        spec.Shipments
        |> Seq.collect _.Conditions.Measures
        |> Seq.groupBy _.Key
        |> Seq.map (fun (measure, amounts) -> measure, amounts |> Seq.sumBy (_.Value >> float))
        |> readOnlyDict

    for i in 0 .. (if totals.Count = 0 then -1 else spec.Lanes.Length - 1) do
        let room = spec.Lanes[i].Conditions.SameRoom

        for measure in spec.Lanes[i].Conditions.Measures do
            if totals.ContainsKey measure && room.ContainsKey LaneConditions.Size && room[measure] > 0m then
                if
                    totals[measure] * max 1.0 (float room[LaneConditions.Size] / float room[measure]) > float
                        Limits.Quantity
                then
                    i, $"All the {measure} together takes the room of a size of over 1e12. Use larger units."
]
