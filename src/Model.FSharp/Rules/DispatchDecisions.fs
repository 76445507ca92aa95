namespace PlsNetDesign.Modelling

open System.Collections.Generic
open PlsNetDesign

/// What a rule for each dispatch can ask of one.
[<Sealed>]
type DispatchDecisions internal (network: Network, lane: Lane) =
    /// The terminals, lanes, shipments, paths and legs to range over.
    member _.Network: Network = network

    /// Its lane.
    member _.Lane: Lane = lane

    /// The shipments that could be aboard.
    member _.Legs: IReadOnlyList<Leg> = network.LegsOn lane

    /// 1 if the shipment is aboard, else 0.
    member _.Carries(leg: Leg) : Expr<1> = if leg.Lane = lane then Expr(Column leg.Index) else constant 0.0

    /// The column of its vehicles. Every other is a leg's index.
    static member internal VehiclesColumn: int = -1

    /// How many vehicles it has. In a mixed fleet only the own ones count, and under a tariff without vehicles it is 1.
    member _.Vehicles: Expr<1> = Expr(Column DispatchDecisions.VehiclesColumn)

    /// The total size aboard.
    member this.Load: Expr<load> = sum this.Legs (fun leg -> leg.Shipment.Size * this.Carries leg)

    /// The total aboard of a measure, such as "pallets".
    member this.Total(measure: string) : Expr<1> =
        sum this.Legs (fun leg -> leg.Shipment.Measure measure * this.Carries leg)

/// The coefficients of the legs aboard a dispatch, and of its vehicles, add up to at most a limit.
[<NoComparison; NoEquality>]
type internal DispatchRow = {
    Key: obj
    Terms: struct (Leg * float)[]
    Vehicles: float
    Limit: float
} with

    member row.Activity(carries: Leg -> Expr<1>, vehicles: Expr<1>) : Expr<1> =
        sum row.Terms (fun (struct (leg, coefficient)) -> coefficient * carries leg)
        + row.Vehicles * vehicles

    /// The rows that a rule states for a lane, without those that no dispatch could break.
    static member Of(network: Network, lane: Lane, rows: DispatchDecisions -> Row seq) : DispatchRow[] = [|
        let walker, terms = TermWalker(), Dictionary<int, float>()

        for row in
            (if not network.IsLarge && network.LegsOn(lane).Count = 0 then
                 Seq.empty
             else
                 rows (DispatchDecisions(network, lane))) do
            terms.Clear()

            let constant =
                walker.Walk(row.Relation.Difference, fun leg value -> terms[leg] <- terms.GetValueOrDefault leg + value)

            let _, vehicles = terms.Remove DispatchDecisions.VehiclesColumn

            for sign in row.Relation.Sense.Signs do
                let alwaysHolds = (terms.Values |> Seq.sumBy (fun value -> max 0.0 (sign * value))) <= -sign * constant

                if sign * vehicles > 0.0 || not alwaysHolds then
                    {
                        Key = row.Key
                        Terms = [|
                            for KeyValue(leg, value) in terms do
                                if value <> 0.0 then
                                    struct (network.LegsMade[leg], sign * value)
                        |]
                        Vehicles = sign * vehicles
                        Limit = -sign * constant
                    }
    |]

/// Decisions that have a way of their own to state rows for each dispatch.
type internal IHasDispatches =
    abstract ForEachDispatch: rowsOn: (Lane -> DispatchRow[]) -> Row seq

module internal DispatchRows =
    /// States each lane's rows for every dispatch of a plan there.
    let over (plan: Decisions) (rowsOn: Lane -> DispatchRow[]) : Row seq =
        match box plan with
        | :? IHasDispatches as own -> own.ForEachDispatch rowsOn
        | _ -> [
            // Any formulation knows the dispatch of each leg by who is together with it.
            for lane in plan.Network.Lanes do
                for row in rowsOn lane do
                    if row.Vehicles <> 0.0 then
                        raise (
                            InputException
                                "A rule needs the vehicles of each dispatch, which only CONS, TEN and the default method know."
                        )

                    for leg in plan.Network.LegsOn lane do
                        (row.Key, leg)
                        => (row.Activity((fun other -> plan.Together(leg, other)), constant 0.0)
                            .<= row.Limit * plan.Uses leg)
          ]
