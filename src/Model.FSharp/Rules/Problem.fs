namespace PlsNetDesign

open System.Threading
open PlsNetDesign.Modelling



/// A network and the rules on it: all that a method or the checker needs.
[<Sealed>]
type internal Problem(network: Network, rules: Rule[]) =
    let probe = lazy Probe network

    let sensitivity =
        lazy Probe.SensitivityOf(rules |> Seq.collect (fun rule -> rule.Family.Rows probe.Value))

    let listed = lazy Problem(network.Listed, rules)
    let covered = lazy PolicyLimits.covered network
    let rounding = lazy Rounding.effectOn network

    /// The instance's problem, under its own rules and some more. A check and a changed formulation
    /// pass `dropDominated` as false, to keep the paths that are allowed but never optimal.
    static member Of
        (instance: Instance, more: Rule seq, dropDominated: bool, cancellation: CancellationToken)
        : Problem =
        let rules = Array.append (Array.map BuiltInRules.ofSpec instance.Spec.Rules) (Seq.toArray more)

        if rules.Length = 0 then
            Problem(Networks.build instance dropDominated cancellation, rules)
        else
            Problem(Networks.forRules instance cancellation, rules)

    member _.Network: Network = network

    /// The same over listed paths.
    member problem.Listed: Problem =
        if obj.ReferenceEquals(network.Listed, network) then problem else listed.Value

    /// Which paths a bound holds for, if that is not all of them.
    member _.PathsCovered: string option = covered.Value

    member _.Rules: Rule[] = rules
    member _.HasRows(rule: Rule) : bool = not (Seq.isEmpty (rule.Family.Rows(Probe network)))
    member _.Sensitivity: Sensitivity = sensitivity.Value

    /// The largest step that the instance's times share with the ends of the rules' windows.
    member _.WindowGrid: int64 =
        sensitivity.Force() |> ignore
        probe.Value.WindowGrid

    /// Whether the methods' problem may differ from the one stated, through long decimals.
    member _.IsRounded: bool = not rounding.Value.IsHarmless

    /// Why the optimum that the methods see may lie above the instance's.
    member _.Restrictions: string[] = [|
        if network.Truncated then
            "A size limit cut some shipments' paths short."
        match rounding.Value with
        | Rounding.Harmful reason ->
            $"Times and sizes are rounded to six decimal places, and then {reason}. Use smaller units."
        | _ -> ()
    |]
