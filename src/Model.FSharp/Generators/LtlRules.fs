/// Rules that bind on synthetic less-than-truckload instances. Their limits follow from the freight, not from a solve.
module internal PlsNetDesign.LtlRules

let private total (shipments: ShipmentSpec seq) : decimal = shipments |> Seq.sumBy _.Size

let private leaving (spec: InstanceSpec) (terminal: TerminalSpec) : ShipmentSpec[] =
    spec.Shipments |> Array.filter (fun k -> k.From = terminal.Id)

let private recipes: (string * (InstanceSpec -> RuleSpec list)) list = [
    // All terminals together may transfer about a fifth of the freight, half of it shared evenly and half by their own.
    "throughput",
    fun spec -> [
        for t in spec.Terminals do
            let share = total spec.Shipments / decimal spec.Terminals.Length + total (leaving spec t)
            BuiltInRules.terminalCapacity.With [| t.Id; round (0.11m * share) |]
    ]
    "tree", fun _ -> [ BuiltInRules.inTree.With [||] ]
    // A shift has room for the terminal's busiest evening of its own freight, and at least for a truckload.
    "shifts",
    fun spec -> [
        for t in spec.Terminals do
            let evenings =
                leaving spec t |> Array.groupBy (fun k -> floor (k.Release / 24m)) |> Array.map (snd >> total)

            BuiltInRules.shiftCapacity.With [| t.Id; 8m; 0m; max 22_000m (Array.fold max 0m evenings) |]
    ]
    "tags", fun _ -> [ BuiltInRules.keepTagsApart.With [| [| "food"; "hazardous" |] |] ]
]

let names: string list = List.map fst recipes

let add (name: string) (instance: Instance) : Instance =
    let rules = (dict recipes).[name] instance.Spec
    Validation.accept { instance.Spec with Name = $"{instance.Name}-{name}"; Rules = Array.ofList rules }
