namespace PlsNetDesign.Modelling

open PlsNetDesign

/// Decisions that know which legs are used without listing paths.
type internal IUsesLegs =
    abstract Uses: Leg -> Expr<1>
    abstract Outsourced: Shipment -> Expr<1>

/// Decisions that know the size on a lane without going through its legs.
type internal ISumsLoads =
    /// Whether they do so for this network.
    abstract SumsLoads: bool
    abstract Load: Lane -> Expr<load>
    abstract LoadIn: Lane * from: float<time> * until: float<time> -> Expr<load>
    abstract Transferred: Terminal -> Expr<load>

/// The decisions that every formulation offers as linear expressions, and a plan as constants.
[<AbstractClass>]
type Decisions(network: Network) =
    let lacks (decision: string) (arguments: obj) : Expr<1> =
        raise (
            InputException
                $"A rule needs {Naming.indexed decision arguments}, which this formulation lacks. Override it in the model."
        )

    /// The terminals, lanes, shipments, paths and legs to range over.
    member _.Network: Network = network

    /// 1 if the shipment takes the path, else 0.
    abstract Takes: path: Path -> Expr<1>

    /// When the shipment leaves on the lane; 0 if it does not use the lane. In a repeating plan, this counts on from its release.
    abstract Departs: leg: Leg -> Expr<time>

    /// 1 if two shipments share a dispatch on a lane, else 0. Legs of different lanes are never together.
    abstract Together: first: Leg * second: Leg -> Expr<1>

    /// The number of dispatches on the lane.
    abstract Dispatches: lane: Lane -> Expr<1>

    /// The number of loaded runs that vehicles make on the lane. In a mixed fleet only the own ones count, and under a tariff without vehicles, each dispatch.
    abstract Vehicles: lane: Lane -> Expr<1>

    default _.Vehicles(lane: Lane) : Expr<1> = lacks "Vehicles" lane

    /// The own fleet's empty vehicles on the lane.
    abstract Empties: lane: Lane -> Expr<1>

    default _.Empties(lane: Lane) : Expr<1> = if lane.IsOwnFleet then lacks "Empties" lane else constant 0.0

    /// 1 if the shipment leaves on the lane from one time until just before another, else 0. In a repeating plan, every
    /// window recurs in each period.
    abstract LeavesIn: leg: Leg * from: float<time> * until: float<time> -> Expr<1>

    default _.LeavesIn(leg: Leg, from: float<time>, until: float<time>) : Expr<1> = lacks "LeavesIn" (leg, from, until)

    /// The number of dispatches that leave on the lane from one time until just before another.
    abstract DispatchesIn: lane: Lane * from: float<time> * until: float<time> -> Expr<1>

    default _.DispatchesIn(lane: Lane, from: float<time>, until: float<time>) : Expr<1> =
        lacks "DispatchesIn" (lane, from, until)

    /// The number of their vehicles.
    abstract VehiclesIn: lane: Lane * from: float<time> * until: float<time> -> Expr<1>

    default _.VehiclesIn(lane: Lane, from: float<time>, until: float<time>) : Expr<1> =
        lacks "VehiclesIn" (lane, from, until)

    /// When the shipment is unloaded at the lane's end, which may have to open first; 0 if it does not use the lane.
    abstract Unloaded: leg: Leg -> Expr<time>

    default this.Unloaded(leg: Leg) : Expr<time> = this.Arrives leg

    /// 1 if the shipment stays out of the network, else 0.
    member this.Outsourced(shipment: Shipment) : Expr<1> =
        match box this with
        | _ when not shipment.CanBeOutsourced -> constant 0.0
        | :? IUsesLegs as direct -> direct.Outsourced shipment
        | _ -> this.Takes(Seq.last (network.PathsOf shipment))

    /// 1 if the shipment uses the lane, else 0.
    member this.Uses(leg: Leg) : Expr<1> =
        match box this with
        | :? IUsesLegs as direct -> direct.Uses leg
        | _ -> sum leg.Windows (fun window -> this.Takes window.Path)

    /// When the shipment reaches the lane's end; 0 if it does not use the lane.
    member this.Arrives(leg: Leg) : Expr<time> = this.Departs leg + leg.Lane.Time * this.Uses leg

    /// When the shipment is unloaded at its destination; 0 if it is outsourced.
    member this.Delivered(shipment: Shipment) : Expr<time> =
        sum (network.LegsOf shipment |> Seq.filter (fun leg -> leg.Lane.To = shipment.To)) this.Unloaded

    /// The total size on the lane over the horizon.
    member this.Load(lane: Lane) : Expr<load> =
        match box this with
        | :? ISumsLoads as direct when direct.SumsLoads -> direct.Load lane
        | _ -> sum (network.LegsOn lane) (fun leg -> leg.Shipment.Size * this.Uses leg)

    /// The size that leaves on the lane from one time until just before another.
    member internal this.LoadIn(lane: Lane, from: float<time>, until: float<time>) : Expr<load> =
        match box this with
        | :? ISumsLoads as direct when direct.SumsLoads -> direct.LoadIn(lane, from, until)
        | _ -> sum (network.LegsOn lane) (fun leg -> leg.Shipment.Size * this.LeavesIn(leg, from, until))

    /// The size that arrives at the terminal and goes on from there.
    member internal this.Transferred(terminal: Terminal) : Expr<load> =
        match box this with
        | :? ISumsLoads as direct when direct.SumsLoads -> direct.Transferred terminal
        | _ ->
            let arriving = network.LanesInto terminal |> Seq.collect network.LegsOn

            sum (arriving |> Seq.filter (fun leg -> leg.Shipment.To <> terminal)) (fun leg ->
                leg.Shipment.Size * this.Uses leg)
