namespace PlsNetDesign.Cli

open System
open System.Collections.Generic
open FSharp.Reflection
open PlsNetDesign
open PlsNetDesign.Cli.Arguments

/// The arguments of a command line. It notes each option asked for, so that a command takes just those that it reads.
[<Sealed>]
type internal Given(arguments: Argument list) =
    let asked = ResizeArray<Argument>()

    // Not generic, since each numeric type would have to be compiled at start-up.
    let valuesOf (option: Argument) : obj list =
        asked.Add option

        [
            for argument in arguments do
                if argument.GetType() = option.GetType() then
                    Given.ValueOf argument
        ]

    /// The options that `read` asks for, in order.
    static member OptionsOf(read: Given -> 'T) : Argument list =
        let given = Given []
        read given |> ignore
        List.ofSeq given.Asked

    static member ValueOf(argument: Argument) : obj =
        snd (FSharpValue.GetUnionFields(argument, typeof<Argument>, allowAccessToPrivateRepresentation = true))
        |> Array.head

    member private _.Asked: ResizeArray<Argument> = asked
    member _.Arguments: Argument list = arguments

    member _.Inputs: string[] =
        arguments
        |> List.collect (function
            | Inputs files -> files
            | _ -> [])
        |> Array.ofList

    /// The other files that are read.
    member _.Files: string[] =
        arguments
        |> List.choose (function
            | Start file
            | Baseline file
            | Config file
            | Rules file
            | Merge file -> Some file
            | _ -> None)
        |> Array.ofList

    member _.Switch(option: Argument) : bool =
        asked.Add option
        List.contains option arguments

    member _.All(option: string -> Argument) : string[] = [| for value in valuesOf (option "") -> unbox value |]

    member given.Text(option: string -> Argument) : string = given.All option |> Array.tryLast |> Option.toObj

    member _.Number(option: 'T -> Argument) : Nullable<'T> =
        match valuesOf (option Unchecked.defaultof<'T>) with
        | [] -> Nullable()
        | values -> Nullable(List.last values :?> 'T)

    /// Values of the form KEY=VALUE.
    member given.Pairs(option: string -> Argument) : Dictionary<string, string> =
        let pairs = Dictionary()

        for text in given.All option do
            match text.Split('=', 2) with
            | [| key; value |] -> pairs[key.Trim()] <- value
            | _ ->
                raise (
                    InputException
                        $"{Parsing.nameOf (option text)} is \"{text}\". Give a name, =, and what to read as it."
                )

        pairs

    member given.Choice(option: string -> Argument, choices: (string * 'T) list) : 'T option =
        let choose (name: string) =
            match
                choices |> List.tryFind (fun (known, _) -> known.Equals(name, StringComparison.OrdinalIgnoreCase))
            with
            | Some(_, value) -> value
            | None ->
                let names = String.Join(", ", List.map fst choices)
                raise (InputException $"{Parsing.nameOf (option name)} is \"{name}\". Give one of {names}.")

        given.Text option |> Option.ofObj |> Option.map choose
