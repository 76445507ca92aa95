/// The commands, each made from the options that it takes.
module internal PlsNetDesign.Cli.Commands

open System
open PlsNetDesign
open PlsNetDesign.Commands
open PlsNetDesign.Formats
open PlsNetDesign.Cli.Arguments

[<NoComparison; NoEquality>]
type Command = {
    Name: string
    /// Its files as help names them. One in brackets may be left out, and a last one that ends in "..." may repeat.
    Inputs: string list
    /// A longer list of files that it also takes.
    OtherInputs: string list option
    Purpose: string
    Make: Given -> ICommand
} with

    member command.Options: Argument list = Given.OptionsOf command.Make @ [ Config "" ]

let private method (given: Given) =
    MethodOptions(
        given.Text Method,
        given.Switch No_Prune,
        given.Number Period,
        given.Switch Strengthen,
        Script(given.Text Rules)
    )

let private backend (given: Given) : Backend =
    let choices = [ for backend in Enum.GetValues<Backend>() -> backend.ToString().ToLowerInvariant(), backend ]
    defaultArg (given.Choice(Solver, choices)) Backend.Highs

let private limits (given: Given) =
    LimitOptions(
        backend given,
        given.Number Gap,
        given.Number Time_Limit,
        given.Number Threads,
        given.Number Seed,
        given.Number Iterations
    )

let private families = [
    "paper", InstanceFamily.Paper
    "hard", InstanceFamily.Hard
    "national", InstanceFamily.National
]

let private study (given: Given) = StudyOptions(given.Text Out, given.Text Shard, given.All Merge, given.Switch Quiet)

let private files (given: Given) = Commands.Inputs(given.Inputs, given.Files, ReadOptions())

let private allPaths (given: Given) : bool = given.Choice(Paths, [ "all", () ]).IsSome

let private tables (given: Given) =
    let mark = given.Choice(Decimal, [ "point", DecimalMark.Point; "comma", DecimalMark.Comma ])
    let order = given.Choice(Dates, [ "dmy", DateOrder.DayFirst; "mdy", DateOrder.MonthFirst ])

    let options =
        ReadOptions(
            DecimalMark = defaultArg mark DecimalMark.Detect,
            DateOrder = defaultArg order DateOrder.Detect,
            Encoding = (given.Text Encoding |> Option.ofObj |> Option.map TextFile.EncodingNamed |> Option.toObj),
            Columns = given.Pairs Column,
            Sheets = given.Pairs Sheet,
            OnNote = Action<string> Exit.Note,
            OnWarning = Action<string> Exit.Warn
        )

    Commands.Inputs(
        given.Inputs,
        given.Files,
        options,
        AllPaths = allPaths given,
        SkipImpossible = given.Switch Skip_Impossible
    )

let private format (given: Given) : Nullable<InstanceFormat> =
    let name (format: InstanceFormat) = Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(string format)

    given.Choice(Format, [ for format in Enum.GetValues<InstanceFormat>() -> name format, format ])
    |> Option.toNullable

/// Checks the words of a configuration, and adds the study's limits that it does not set itself.
let private configure (given: Given) : Func<string[], string[]> =
    let read (run: Given) = method run, limits run, tables run
    // The study takes these, to pass them on.
    let shared (study: Given) = limits study, allPaths study
    shared given |> ignore

    Func<_, _>(fun own ->
        let words = [|
            yield! own
            for option in Given.OptionsOf shared |> List.map Parsing.nameOf do
                match given.Arguments |> List.tryFindBack (fun a -> not a.IsInputs && Parsing.nameOf a = option) with
                | Some argument when not (own |> Array.exists (fun word -> word.Split('=')[0] = option)) ->
                    yield! [
                        option
                        Convert.ToString(Given.ValueOf argument, Globalization.CultureInfo.InvariantCulture)
                    ]
                | _ -> ()
        |]

        let method, limits, _ =
            read (Given(Parsing.argumentsOf (Config "" :: Given.OptionsOf read) ((+) "--run: ") words))

        limits.For method |> ignore
        words)

let private command (name: string) (inputs: string list) (purpose: string) (make: Given -> ICommand) : Command = {
    Name = name
    Inputs = inputs
    OtherInputs = None
    Purpose = purpose
    Make = make
}

let private orWith (inputs: string list) (command: Command) : Command = { command with OtherInputs = Some inputs }

let all: Command list = [
    command "solve" [ "INSTANCE" ] "Find a checked plan with a proved gap." (fun given ->
        SolveCommand(
            method given,
            limits given,
            StartOptions(given.Text Start, given.Text Now),
            given.Text Baseline,
            given.Text Out,
            given.Text Report,
            given.Switch Json,
            given.Switch Quiet,
            given.Switch Measure,
            given.Switch Tours,
            given.Switch Keep_Times,
            tables given
        ))
    command "schedule" [ "INSTANCE"; "PLAN" ] "Put a plan on as few of the own vehicles as possible." (fun given ->
        ScheduleCommand(
            Script(given.Text Rules),
            given.Switch Keep_Times,
            given.Text Now,
            given.Number Time_Limit,
            given.Number Seed,
            given.Text Out,
            given.Text Report,
            given.Switch Json,
            tables given
        ))
    command "check" [ "INSTANCE"; "PLAN" ] "Price a plan and list what is wrong with it." (fun given ->
        CheckCommand(Script(given.Text Rules), given.Text Baseline, given.Switch Json, tables given))
    command
        "compare"
        [ "INSTANCE"; "BEFORE"; "AFTER" ]
        "Show what changed between two plans or scenarios."
        (fun given -> CompareCommand(given.Switch Json, given.Text Report, tables given))
    |> orWith [ "INSTANCE"; "PLAN"; "OTHER_INSTANCE"; "OTHER_PLAN" ]
    command "report" [ "INSTANCE"; "PLAN" ] "Write a plan as an HTML report." (fun given ->
        ReportCommand(given.Text Baseline, given.Text Out, given.Text Report, tables given))
    command "inspect" [ "INSTANCE" ] "Describe an instance, and point out suspicious data." (fun given ->
        InspectCommand(given.Text Lane, given.Text Out, given.Switch Json, tables given))
    command "convert" [ "INSTANCE" ] "Write an instance in another format." (fun given ->
        ConvertCommand(given.Text Out, format given, tables given))
    command "template" [] "Write an example workbook to fill in." (fun given -> TemplateCommand(given.Text Out))
    command "generate" [] "Make synthetic instances by the paper's recipe." (fun given ->
        GenerateCommand(
            given.Number Shipments,
            given.Number Segments,
            given.Number Terminals,
            given.Number Days,
            given.Number Seed,
            given.Switch Study,
            defaultArg (given.Choice(Family, families)) InstanceFamily.Paper,
            given.Choice(Costly_Rule, [ for name in LtlRules.names -> name, name ]) |> Option.toObj,
            ConditionNames.Parse(given.Text Conditions),
            given.Text Out
        ))
    command "export" [ "INSTANCE" ] "Write a formulation as an .mps or .lp file." (fun given ->
        ExportCommand(method given, given.Text Out, tables given))
    command "equiv" [] "Compare two formulations on random small networks." (fun given ->
        EquivCommand(
            method given,
            given.Text Against,
            given.Number Count,
            given.Number Seed,
            given.Switch Wide,
            ConditionNames.Parse(given.Text Conditions),
            given.Text Instances,
            backend given,
            given.Text Out,
            given.Switch Json,
            files given
        ))
    command "regress" [ "FOLDER" ] "Solve a folder against its reference values." (fun given ->
        RegressCommand(
            given.Text Reference,
            given.Switch Update,
            given.Text Junit,
            given.Switch Json,
            method given,
            limits given,
            study given,
            tables given
        ))
    command "bench" [ "INSTANCES..." ] "Time configurations on files or folders of instances." (fun given ->
        BenchCommand(given.All Run, given.Text Profile, given.Text Plans, configure given, study given, files given))
]
