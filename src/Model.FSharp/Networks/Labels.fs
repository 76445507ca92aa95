namespace PlsNetDesign

open System
open System.Collections.Concurrent
open System.Collections.Generic

/// The shipments' tags and measures. It notes those that a rule asks for in vain, which are often misspelt. Thread-safe.
[<Sealed>]
type internal Labels(spec: InstanceSpec) =
    let tags =
        lazy HashSet(spec.Shipments |> Seq.collect _.Conditions.Tags, StringComparer.OrdinalIgnoreCase)

    let measures = lazy HashSet(spec.Shipments |> Seq.collect _.Conditions.Measures.Keys)
    let unknown = ConcurrentDictionary<struct (string * string), unit>()

    member _.AskForTag(tag: string) : unit =
        if not (tags.Value.Contains tag) then
            unknown[struct ("tag", tag)] <- ()

    member _.AskForMeasure(measure: string) : unit =
        if not (measures.Value.Contains measure) then
            unknown[struct ("measure", measure)] <- ()

    member _.Warnings: string[] = [|
        for kind, name in Seq.sort unknown.Keys do
            let hint = Spelling.suggest name (if kind = "tag" then tags.Value else measures.Value)
            $"No shipment has the {kind} \"{name}\", so what a rule or a lane says of it changes nothing.{hint}"
    |]
