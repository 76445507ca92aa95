/// Data that is valid but often a mistake.
module internal PlsNetDesign.DataWarnings

/// A value this many times its median is often in the wrong unit.
[<Literal>]
let private Outlier = 100.0

let private outliers (value: 'T -> float<'U>) (items: 'T[]) : 'T[] =
    match items |> Array.map (value >> float) |> Array.sort |> Array.tryItem (items.Length / 2) with
    | Some median when median > 0.0 -> items |> Array.filter (fun item -> float (value item) > Outlier * median)
    | _ -> [||]

let private warn (what: string) (culprits: 'T[]) : string list =
    if culprits.Length = 0 then
        []
    else
        [ $"{what}: {Figures.Few(Seq.map string culprits, 5)}." ]

/// What to say if lanes with different vehicles form one fleet, since a van could then come back for a trailer.
let ofMixedVehicles (graph: Graph) : string list =
    let unnamed = graph.Lanes |> Array.filter (fun lane -> lane.IsOwnFleet && isNull lane.Fleet)
    let capacity (lane: Lane) = (Pricing.vehicleOf lane.Spec.Tariff).Value.Capacity

    match Array.distinctBy capacity unnamed with
    | [||]
    | [| _ |] -> []
    | kinds -> [
        let named = kinds |> Seq.map (fun lane -> $"{Figures.Exact(capacity lane)} on {lane}")
        $"Vehicles of different capacity count as one fleet, so one kind may return for another: {Figures.Few(named, 3)}. Name each lane's fleet under \"fleet\"."
      ]

let about (network: Network) : string list =
    let graph = network.Graph
    let capacity (lane: Lane) = Pricing.vehicleOf lane.Spec.Tariff |> Option.map _.Capacity
    let largestVehicle = graph.Lanes |> Array.map capacity |> Array.fold max None

    let isFree (lane: Lane) =
        (if network.IsLarge then
             Array.tryHead graph.Shipments
         else
             network.LegsOn lane |> Seq.tryHead |> Option.map _.Shipment)
        |> Option.exists (fun k -> lane.Price k.Size + k.Handling lane = 0.0<money>)

    List.concat [
        List.ofArray (Stranded.reasons network)
        ofMixedVehicles graph
        graph.Terminals
        |> Array.groupBy (fun t -> String.filter System.Char.IsLetterOrDigit (t.Id.ToUpperInvariant()))
        |> Array.collect (fun (plain, alike) -> if plain <> "" && alike.Length > 1 then alike else [||])
        |> warn "Terminals that differ only in case or spacing"
        graph.Terminals
        |> Array.filter (fun t -> graph.Out[t.Index].Length + graph.Into[t.Index].Length = 0)
        |> warn "Terminals without a lane"
        graph.Shipments
        |> Array.groupBy (fun k -> k.From, k.To, k.Load, k.Start, k.Deadline)
        |> Array.collect (snd >> Array.tail)
        |> warn "Shipments that repeat another in all but id"
        graph.Shipments
        |> Array.filter (fun k -> largestVehicle |> Option.exists (fun largest -> k.Spec.Size > largest))
        |> warn "Shipments larger than any vehicle"
        graph.Shipments |> outliers _.Size |> warn $"Shipments over {Outlier} times the median size"
        graph.Shipments
        |> outliers (fun k -> k.Due - k.Release)
        |> warn $"Shipments with a window over {Outlier} times the median"
        graph.Lanes |> outliers _.Time |> warn $"Lanes over {Outlier} times the median travel time"
        graph.Lanes |> Array.filter isFree |> warn "Lanes that cost nothing"
        graph.Lanes
        |> Array.filter (fun lane -> not (Curves.isMonotone lane.Spec.Tariff))
        |> warn "Lanes where more load can cost less"
        graph.Lanes
        |> Array.filter (_.IsUsable >> not)
        |> warn "Lanes of the own fleet from which no vehicle can return"
        graph.Lanes
        |> Array.filter (fun lane -> lane.Times.Leave 0L = Ticks.Endless)
        |> warn "Lanes on which hours and departures let nothing leave"
        graph.Shipments
        |> Array.filter (fun k -> k.CanBeOutsourced && not (network.HasPath k))
        |> warn "Shipments that can only be outsourced"
        graph.Measures
        |> Array.filter (fun measure -> graph.Shipments |> Array.forall (fun k -> k.Measure measure = 0.0))
        |> warn "Measures that lanes have room for, but no shipment has"
        Rounding.longValues graph
        |> warn "Values with over six decimal places, which are rounded to the safe side"
    ]
