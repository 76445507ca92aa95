/// Turns the words of a command line into settings.
module internal PlsNetDesign.Cli.Parsing

open System
open Argu
open PlsNetDesign
open PlsNetDesign.Commands
open PlsNetDesign.Cli.Arguments

// Checking the declarations costs start-up time, and the tests exercise every one.
let private parser = lazy ArgumentParser.Create<Argument>("plsnet", checkStructure = false)

let private cases () = parser.Value.GetArgumentCases()

/// An option with its value's name, and what it does.
let describe (option: string) : struct (string * string) =
    let case = cases () |> List.find (fun case -> List.contains option case.CommandLineNames.Value)
    let values = case.UnionCaseInfo.GetFields() |> Array.map (fun field -> " <" + field.Name + ">")
    struct ("  " + option + String.Concat values, case.Description.Value)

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

/// The settings that some words give, over those of a settings file that they name.
let settingsOf (allowed: string list) (refuse: string -> string) (words: string[]) : Settings =
    let settings = Settings()
    let flags = parse allowed refuse words

    for file in
        flags
        |> List.choose (function
            | Config file -> Some file
            | _ -> None) do
        let known = cases () |> List.collect _.CommandLineNames.Value
        let unflagged = allowed |> List.filter (fun option -> not (Array.contains option words))

        for argument in SettingsFile.Read(file, known, unflagged) |> parse allowed (fun problem -> $"{file}: {problem}") do
            if argument.IsInputs then
                raise (InputException $"{file}: A switch is true or false, and takes no other value.")

            apply settings argument

    List.iter (apply settings) flags
    settings
