/// Gives departure times to chosen consolidations, exactly, whatever a solver's tolerances were.
module internal PlsNetDesign.Schedule

open System.Collections.Generic

/// Shipments that are to leave together on a lane, no earlier than a time in ticks.
[<NoComparison; NoEquality>]
type Group = {
    Lane: Lane
    Shipments: Shipment[]
    /// By shipment: the whole periods from the group's time to its own, which are 0 for one of them. Null if all are 0.
    Laps: int[]
    NotBefore: int64
}

/// A shipment's place in a group. It leaves some ticks after the group's own time.
[<Struct>]
type private Ride = { Group: int; Shift: int64 }

/// For each shipment, its rides from origin to destination. Groups off that walk are left out.
let private chains (network: Network) (groups: Group[]) : Ride[][] =
    let leaving = Dictionary<struct (int * int), Ride>()

    for g in 0 .. groups.Length - 1 do
        for i in 0 .. groups[g].Shipments.Length - 1 do
            let shift = if isNull groups[g].Laps then 0L else network.Period.Span groups[g].Laps[i]
            leaving[struct (groups[g].Shipments[i].Index, groups[g].Lane.From.Index)] <- { Group = g; Shift = shift }

    network.Graph.Shipments
    |> Array.map (fun k -> [|
        let mutable terminal = k.From
        let mutable ride = { Group = 0; Shift = 0L }

        while terminal <> k.To && leaving.Remove(struct (k.Index, terminal.Index), &ride) do
            yield ride
            terminal <- groups[ride.Group].Lane.To
    |])

/// A group, the one that it waits for, and so on back to a release; and whether they wait in a cycle instead.
let private waitsOf (cause: int[]) (group: int) : int list * bool =
    let chain = HashSet()
    let mutable g = group

    while g >= 0 && chain.Add g do
        g <- cause[g]

    List.ofSeq chain, g >= 0

/// The earliest departure of each group, or else some groups whose waits make a shipment late or never end.
/// Groups may wait for each other in a cycle of lanes that take no time.
let earliest (network: Network) (groups: Group[]) : Result<int64[], int list> =
    let depart = groups |> Array.map (fun g -> g.Lane.Times.Leave g.NotBefore)
    let followers = groups |> Array.map (fun _ -> ResizeArray<struct (Ride * Ride)>())
    let times (ride: Ride) = groups[ride.Group].Lane.Times


    let lastDeparture (k: Shipment) (lane: Lane) =
        if k.Limits.IsPinned then k.Start else lane.Times.LastUnloadedBy k.Deadline

    // A cycle through several periods can wait for opening hours a few times, and then settle.
    let cyclesNeverEnd = not (network.Period.Repeats && network.Graph.HasCalendars)
    let latest = Array.create groups.Length (Ticks.Endless / 2L)

    for k, chain in Array.zip network.Graph.Shipments (chains network groups) do
        if chain.Length > 0 then
            let first, last = chain[0], Array.last chain
            depart[first.Group] <- max depart[first.Group] ((times first).Leave k.Start - first.Shift)
            latest[last.Group] <- min latest[last.Group] (lastDeparture k groups[last.Group].Lane - last.Shift)

        for before, after in Array.pairwise chain do
            followers[before.Group].Add(struct (before, after))

    let cause, waits = Array.create groups.Length -1, Array.create groups.Length 0
    let pending, isPending = Queue(Array.init groups.Length id), Array.create groups.Length true
    let mutable failed = -1

    while pending.Count > 0 && failed < 0 do
        let g = pending.Dequeue()
        isPending[g] <- false

        if depart[g] > latest[g] || (cyclesNeverEnd && waits[g] > groups.Length && snd (waitsOf cause g)) then
            failed <- g
        else
            for own, next in followers[g] do
                let after = next.Group
                let ready = (times own).Ready(depart[g] + own.Shift)

                if ready > depart[after] + next.Shift then
                    depart[after] <- (times next).Leave ready - next.Shift
                    cause[after] <- g
                    waits[after] <- waits[g] + 1
                    if not isPending[after] then pending.Enqueue after
                    isPending[after] <- true

    if failed < 0 then Ok depart else Error(fst (waitsOf cause failed))

/// The plan in which each group leaves at exactly its `NotBefore`. A shipment that is in none is outsourced, if it may be.
let asStated (network: Network) (groups: Group seq) : Plan =
    let groups = Seq.toArray groups
    let aboard = lazy HashSet(groups |> Seq.collect _.Shipments)

    Plan(
        [|
            for g in groups ->
                Dispatch(
                    g.Lane.Id,
                    Repeats.stated network.Instance.Spec (network.Clock.Time g.NotBefore),
                    g.Shipments |> Array.map _.Id
                )
        |],
        [|
            for k in network.Shipments do
                if k.CanBeOutsourced && not (aboard.Value.Contains k) then
                    k.Id
        |],
        null
    )

/// The groups as a plan, each as early as it can leave. If they cannot all be kept, nobody waits for anybody:
/// the paths stay, and a group splits by the times at which its shipments are ready.
let toPlan (network: Network) (groups: Group[]) : Plan =
    match earliest network groups with
    | Ok departures -> Array.map2 (fun g depart -> { g with NotBefore = depart }) groups departures
    | Error _ ->
        [|
            for k, chain in Array.zip network.Graph.Shipments (chains network groups) do
                let chain = chain |> Array.map _.Group
                let leave (g: int) (ready: int64) = groups[g].Lane.Times.Leave ready
                let readyAt = chain |> Array.scan (fun ready g -> groups[g].Lane.Times.Ready(leave g ready)) k.Start
                for i, g in Array.indexed chain -> (g, leave g readyAt[i]), k
        |]
        |> Array.groupBy fst
        |> Array.map (fun ((g, ready), members) -> {
            groups[g] with
                Shipments = Array.map snd members
                Laps = null
                NotBefore = ready
        })
    |> asStated network
