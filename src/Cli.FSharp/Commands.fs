/// The commands: what each takes, and the host's code that it calls.
module internal PlsNetDesign.Cli.Commands

open PlsNetDesign.Commands

[<NoComparison; NoEquality>]
type Command = {
    Name: string
    /// Its files as help names them. A last one that ends in "..." may repeat.
    Inputs: string list
    Purpose: string
    Options: string list
    Run: Settings -> int
}

let private model = [ "--method"; "--no-prune"; "--period"; "--strengthen"; "--rules" ]
let private limits = [ "--solver"; "--gap"; "--time-limit"; "--threads"; "--seed"; "--iterations" ]
let private tables = [ "--decimal"; "--dates" ]
let private shards = [ "--out"; "--shard"; "--merge"; "--quiet" ]

let private command
    (name: string)
    (inputs: string list)
    (run: Settings -> int)
    (purpose: string)
    (options: string list)
    : Command =
    {
        Name = name
        Inputs = inputs
        Purpose = purpose
        Options = options @ [ "--config" ]
        Run = run
    }

let private bench (settings: Settings) : int =
    BenchCommand.Run(
        settings,
        Parsing.settingsOf (model @ limits @ tables @ [ "--config" ]) (fun problem -> $"--run: {problem}")
    )

let all: Command list = [
    model @ limits @ [ "--start"; "--out"; "--report"; "--json"; "--quiet"; "--measure" ] @ tables
    |> command "solve" [ "INSTANCE" ] SolveCommand.Run "Find a checked plan with a proved gap."

    [ "--rules"; "--json" ] @ tables
    |> command "check" [ "INSTANCE"; "PLAN" ] CheckCommand.Run "Price a plan and list what is wrong with it."

    "--json" :: tables
    |> command "compare" [ "INSTANCE"; "BEFORE"; "AFTER" ] CompareCommand.Run "Show what changed between two plans."

    [ "--out"; "--report" ] @ tables
    |> command "report" [ "INSTANCE"; "PLAN" ] ReportCommand.Run "Write a plan as an HTML report."

    [ "--lane"; "--out"; "--json" ] @ tables
    |> command "inspect" [ "INSTANCE" ] InspectCommand.Run "Describe an instance, and point out suspicious data."

    [ "--out"; "--format" ] @ tables
    |> command "convert" [ "INSTANCE" ] ConvertCommand.Run "Write an instance in another format."

    [ "--shipments"; "--segments"; "--terminals"; "--days"; "--seed"; "--study"; "--out" ]
    |> command "generate" [] GenerateCommand.Run "Make synthetic instances by the paper's recipe."

    model @ [ "--out" ] @ tables
    |> command "export" [ "INSTANCE" ] ExportCommand.Run "Write a formulation as an .mps or .lp file."

    model @ [ "--against"; "--count"; "--seed"; "--wide"; "--solver"; "--out"; "--json" ]
    |> command "equiv" [] EquivCommand.Run "Compare two formulations on random small networks."

    [ "--reference"; "--update"; "--junit"; "--json" ] @ model @ limits @ shards @ tables
    |> command "regress" [ "FOLDER" ] RegressCommand.Run "Solve a folder against its reference values."

    [ "--run"; "--profile"; "--plans" ] @ limits @ shards
    |> command "bench" [ "INSTANCES..." ] bench "Time configurations on files or folders of instances."
]
