/// Gives departure times to chosen consolidations, exactly, whatever a solver's tolerances were.
module internal PlsNetDesign.Schedule

open System.Collections.Generic

/// Shipments that are to leave together on a lane, no earlier than a time in ticks.
[<NoComparison; NoEquality>]
type Group = { Lane: Lane; Shipments: Shipment[]; NotBefore: int64 }

/// For each shipment, the indices of its groups from origin to destination. Groups off that walk are left out.
let private chains (network: Network) (groups: Group[]) : int[][] =
    let leaving = Dictionary<struct (int * int), int>()

    for g in 0 .. groups.Length - 1 do
        for k in groups[g].Shipments do
            leaving[struct (k.Index, groups[g].Lane.From.Index)] <- g

    network.Graph.Shipments
    |> Array.map (fun k -> [|
        let mutable terminal, g = k.From, 0

        while terminal <> k.To && leaving.Remove(struct (k.Index, terminal.Index), &g) do
            yield g
            terminal <- groups[g].Lane.To
    |])

/// The earliest departure of each group, or None if groups wait for each other in a cycle or make a shipment late.
let earliest (network: Network) (groups: Group[]) : int64[] option =
    let depart = groups |> Array.map _.NotBefore
    let waiting: int[] = Array.zeroCreate groups.Length
    let followers = groups |> Array.map (fun _ -> ResizeArray<int>())
    let latest = Array.create groups.Length (Ticks.Endless / 2L)

    for k, chain in Array.zip network.Graph.Shipments (chains network groups) do
        if chain.Length > 0 then
            let first, last = chain[0], Array.last chain
            depart[first] <- max depart[first] k.Start
            latest[last] <- min latest[last] (k.Deadline - groups[last].Lane.Ticks)

        for before, after in Array.pairwise chain do
            followers[before].Add after
            waiting[after] <- waiting[after] + 1

    let ready = Queue(seq { 0 .. groups.Length - 1 } |> Seq.filter (fun g -> waiting[g] = 0))
    let mutable timed = 0

    while ready.Count > 0 && depart[ready.Peek()] <= latest[ready.Peek()] do
        let g = ready.Dequeue()
        timed <- timed + 1

        for after in followers[g] do
            depart[after] <- max depart[after] (depart[g] + groups[g].Lane.Ticks)
            waiting[after] <- waiting[after] - 1
            if waiting[after] = 0 then ready.Enqueue after

    if timed = groups.Length then Some depart else None

/// The plan in which each group leaves at exactly its `NotBefore`.
let asStated (network: Network) (groups: Group seq) : Plan =
    Plan [|
        for g in groups -> Dispatch(g.Lane.Id, network.Clock.Time g.NotBefore, g.Shipments |> Array.map _.Id)
    |]

/// The groups as a plan, each as early as it can leave. If they cannot all be kept, nobody waits for anybody:
/// the paths stay, and a group splits by the times at which its shipments are ready.
let toPlan (network: Network) (groups: Group[]) : Plan =
    match earliest network groups with
    | Some departures -> Array.map2 (fun g depart -> { g with NotBefore = depart }) groups departures
    | None ->
        [|
            for k, chain in Array.zip network.Graph.Shipments (chains network groups) do
                let readyAt = chain |> Array.scan (fun ready g -> ready + groups[g].Lane.Ticks) k.Start
                for i, g in Array.indexed chain -> (g, readyAt[i]), k
        |]
        |> Array.groupBy fst
        |> Array.map (fun ((g, ready), members) -> {
            groups[g] with
                Shipments = Array.map snd members
                NotBefore = ready
        })
    |> asStated network
