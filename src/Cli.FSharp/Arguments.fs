/// Every option of every command, declared once.
module internal PlsNetDesign.Cli.Arguments

open Argu

// Argu makes the hyphen of an option from an underscore.
// fsharplint:disable UnionCasesNames
type Argument =
    | [<MainCommand>] Inputs of file: string list
    | Method of ``search|cons|ten``: string
    | Solver of name: string
    | Gap of fraction: float
    | Time_Limit of seconds: float
    | Threads of n: int
    | Seed of n: int
    | Iterations of n: int64
    | No_Prune
    | Period of time: decimal
    | Strengthen
    | Start of plan: string
    | Now of time: string
    | Baseline of plan: string
    | Tours
    | Keep_Times
    | Out of file: string
    | Json
    | Quiet
    | Config of file: string
    | Rules of ``file.fsx``: string
    | Decimal of ``point|comma``: string
    | Dates of ``dmy|mdy``: string
    | Encoding of name: string
    | Column of ``table.column=heading``: string
    | Sheet of ``table=name``: string
    | Paths of all: string
    | Skip_Impossible
    | Report of ``file.html``: string
    | Format of name: string
    | Lane of id: string
    | Measure
    | Against of ``method``: string
    | Count of n: int
    | Wide
    | Instances of folder: string
    | Family of ``paper|hard|national``: string
    | Costly_Rule of name: string
    | Shipments of n: int
    | Segments of n: int
    | Terminals of n: int
    | Days of n: int
    | Study
    | Conditions of list: string
    | Reference of ``file.csv``: string
    | Update
    | Junit of ``file.xml``: string
    | Run of ``name=options``: string
    | Profile of ``file.svg``: string
    | Plans of folder: string
    | Shard of ``i/n``: string
    | Merge of path: string

    interface IArgParserTemplate with
        member argument.Usage =
            match argument with
            | Inputs _ -> "the files to work on."
            | Method _ -> "the fast method (default), or one of the paper's formulations."
            | Solver _ -> "highs (default), scip, cpsat or cbc; gurobi or xpress if installed."
            | Gap _ -> "stop once the plan is proved this close to the optimum. Default 0.01."
            | Time_Limit _ -> "wall time for a solve, reading included. Default 60, or 20 for schedule."
            | Threads _ -> "cores to use. Default: all, up to 8."
            | Seed _ -> "seeds every random choice. Default 1."
            | Iterations _ -> "a budget for the fast method that makes its plan repeatable."
            | No_Prune -> "with cons, keep the consolidations that pruning would drop."
            | Period _ -> "with ten, the length of a period. Default: the times' greatest common divisor."
            | Strengthen -> "with ten, add the inequalities (12)."
            | Start _ -> "begin from this plan, and keep its pinned dispatches. The orders may have changed since."
            | Now _ -> "the present, as a number or a date. Dispatches that left before it stay as they are."
            | Baseline _ -> "state the saving against this plan, such as the one that was run."
            | Tours -> "put the own fleets' runs on as few vehicles as possible."
            | Keep_Times -> "for tours, move no departure."
            | Out _ -> "where to write the result."
            | Json -> "print JSON for machines."
            | Quiet -> "show no progress."
            | Config _ -> "a JSON file of options. Flags win over it."
            | Rules _ -> "an F# script of rules and formulations. It runs as code."
            | Decimal _ -> "the decimal mark, where a table leaves it open."
            | Dates _ -> "the order of day and month, where a table leaves it open."
            | Encoding _ -> "the encoding of text that is not Unicode. Default windows-1252."
            | Column _ -> "the heading to read as a column, such as shipments.size=Lbs. May be repeated."
            | Sheet _ -> "the sheet or CSV file that holds a table, such as shipments=Orders. May be repeated."
            | Paths _ -> "allow every path, in place of the instance's path policy."
            | Skip_Impossible -> "leave out the shipments that can no longer be delivered, and list them."
            | Report _ -> "write an HTML report."
            | Format _ -> "json, xlsx, csv, boland or snd-rr. Default: by the name after --out."
            | Lane _ -> "plot this lane's tariff; with --out, as SVG too."
            | Measure -> "also report peak memory, and a formulation's size and LP bound."
            | Against _ -> "what to compare --method (default ten) with. Default cons."
            | Count _ -> "how many random instances. Default 200."
            | Wide -> "also draw times off the grid and tariffs that are not subadditive."
            | Instances _ -> "a folder of small instances to try, in place of random ones."
            | Family _ ->
                "paper (default); hard: wider windows, pallets and tags; national: a carrier's week, with hubs."
            | Costly_Rule _ -> "add rules that bind: throughput, tree, shifts or tags."
            | Shipments _ -> "how many shipments. Default 100, or 5000 if national."
            | Segments _ -> "segments of the harmonic tariff, or 0 for per vehicle. Default 3, or 0 if national."
            | Terminals _ -> "how many terminals. Default 25, or 50 if national."
            | Days _ -> "days on which shipments are released. Default 3, or 5 if national."
            | Study -> "write the 60 instances of the paper's study to the folder after --out."
            | Conditions _ ->
                "operating conditions to draw: all, none, or some of transfer,hours,late,outsource,room,empties,repeat,packing,fleets."
            | Reference _ -> "the brackets to check against. Default FOLDER/reference.csv."
            | Update -> "create the reference file, or tighten it."
            | Junit _ -> "write the results as JUnit XML."
            | Run _ -> "a configuration, such as \"cons=--method cons\". May be repeated."
            | Profile _ -> "where to draw the performance profile. Default: beside the results."
            | Plans _ -> "keep each run's plan in this folder."
            | Shard _ -> "run only the ith of n shares."
            | Merge _ -> "solve nothing, and summarise this results file or folder of them. May be repeated."
