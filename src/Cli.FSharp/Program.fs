module internal PlsNetDesign.Cli.Program

open System
open PlsNetDesign
open PlsNetDesign.Commands
open PlsNetDesign.Reports
open PlsNetDesign.Cli.Commands

let private usage (command: Command) : string = String.concat " " ("plsnet" :: command.Name :: command.Inputs)

let private overview () : string =
    String.concat "\n\n" [
        "plsnet plans which path each freight shipment takes, when it leaves and with which others."
        TextTable.Facts [ for command in all -> struct ("  " + usage command, command.Purpose) ]
        "Run plsnet COMMAND --help for a command's options, or plsnet --version."
    ]

let private help (command: Command) : string =
    let options = TextTable.Facts(List.map Parsing.describe command.Options)

    let usages = [
        $"Usage: {usage command} [options]"
        for inputs in Option.toList command.OtherInputs do
            $"   or: {usage { command with Inputs = inputs }} [options]"
    ]

    String.concat "\n\n" [ String.concat "\n" usages; command.Purpose; options ]

let private execute (command: Command) (words: string[]) : int =
    let refuse (problem: string) = $"{problem}\nUsage: {usage command} [options]. See plsnet {command.Name} --help."
    let arguments = Given(Parsing.argumentsOf command.Options refuse words)
    let given = arguments.Inputs.Length
    let wanted = (defaultArg command.OtherInputs command.Inputs).Length
    let needed = command.Inputs |> List.filter (fun input -> not (input.StartsWith '['))

    if given < needed.Length then
        raise (InputException(refuse $"{needed[given].TrimEnd '.'} is missing."))
    elif given > wanted && not (command.Inputs |> List.exists _.EndsWith("...")) then
        raise (InputException(refuse $"{command.Name} did not expect \"{arguments.Inputs[wanted]}\"."))
    else
        (command.Make arguments).Run()

let private print (text: string) : int =
    Console.WriteLine text
    Exit.Done

let private dispatch (words: string list) : int =
    let isHelp (word: string) = word = "--help" || word = "-h"

    match words with
    | [] -> raise (InputException(overview ()))
    | [ "--version" ] -> print ("plsnet " + typeof<Solver>.Assembly.GetName().Version.ToString 3)
    | [ word ] when isHelp word || word = "help" -> print (overview ())
    | name :: rest ->
        match all |> List.tryFind (fun command -> command.Name = name) with
        | Some command when List.exists isHelp rest -> print (help command)
        | Some command -> execute command (Array.ofList rest)
        | None ->
            raise (
                InputException
                    $"There is no command \"{name}\".{Spelling.suggest name (List.map _.Name all)} See plsnet --help."
            )

[<EntryPoint>]
let main (words: string[]) : int =
    Uptime.Clock.Start()

    if words.Length > 0 && words[0] = "solve" then
        JitWarmUp.Begin()

    NativeOutput.SendToError()
    Exit.Guard(fun () -> dispatch (List.ofArray words))
