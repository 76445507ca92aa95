/// Turns the words of a command line into arguments.
module internal PlsNetDesign.Cli.Parsing

open System
open Argu
open PlsNetDesign
open PlsNetDesign.Commands
open PlsNetDesign.Cli.Arguments

// Checking the declarations costs start-up time, and the tests exercise every one.
let private parser = lazy ArgumentParser.Create<Argument>("plsnet", checkStructure = false)


let private caseOf (argument: Argument) = parser.Value.GetArgumentCaseInfo argument

/// Such as `--time-limit`.
let nameOf (option: Argument) : string = (caseOf option).CommandLineNames.Value.Head

/// An option with its value's name, and what it does.
let describe (option: Argument) : struct (string * string) =
    let values =
        (caseOf option).UnionCaseInfo.GetFields() |> Array.map (fun field -> " <" + field.Name + ">")

    struct ("  " + nameOf option + String.Concat values, (caseOf option).Description.Value)

/// `refuse` words the complaint about something that is not one of the options allowed.
let private parse (allowed: string list) (refuse: string -> string) (words: string[]) : Argument list =
    let words =
        words |> Array.collect (fun word -> if word.StartsWith "--" then word.Split('=', 2) else [| word |])

    for word in words do
        if word.StartsWith "--" && not (List.contains word allowed) then
            raise (InputException(refuse $"There is no option {word} here.{Spelling.suggest word allowed}"))

    try
        parser.Value.ParseCommandLine(words).GetAllResults()
    with :? ArguParseException as error ->
        raise (InputException(refuse (error.Message.Split('\n').[0].Trim().Replace("ERROR: ", ""))))

/// The arguments of a settings file that some words name, and after those the words' own.
let argumentsOf (options: Argument list) (refuse: string -> string) (words: string[]) : Argument list =
    let allowed = List.map nameOf options
    let flags = parse allowed refuse words

    let fromFile (file: string) =
        let known = parser.Value.GetArgumentCases() |> List.collect _.CommandLineNames.Value
        let unflagged = allowed |> List.filter (fun option -> not (Array.contains option words))

        let settings =
            SettingsFile.Read(file, known, unflagged) |> parse allowed (fun problem -> $"{file}: {problem}")

        if settings |> List.exists _.IsInputs then
            raise (InputException $"{file}: A switch is true or false, and takes no other value.")

        settings

    List.collect
        (function
        | Config file -> fromFile file
        | _ -> [])
        flags
    @ flags
