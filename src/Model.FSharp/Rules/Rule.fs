namespace PlsNetDesign.Modelling

open PlsNetDesign

/// What is known of a rule beyond its rows, so that nobody need list every leg of a large network for it.
[<RequireQualifiedAccess; NoComparison; NoEquality>]
type internal RuleForm =
    /// Nothing, as for a script's rule.
    | Any
    /// Legs that a plan does not use never count in its rows.
    | Limit
    /// Shipments of different classes never share a dispatch. Class 0 goes with all, and a negative class only with that.
    | Apart of ClassOf: (Shipment -> int)
    /// Shipments with one destination leave each terminal by one lane.
    | InTree

    /// Whether the form `Apart` keeps two shipments apart, given their classes.
    static member Clash(first: int, second: int) : bool = first <> 0 && second <> 0 && (first <> second || first < 0)

/// A family over `Decisions`. Written once, it constrains every formulation and checks plans.
[<Sealed>]
type Rule internal (family: Family<Decisions>, isPenalty: bool) as made =
    static let witness = System.Threading.AsyncLocal<System.Action<Rule>>()

    do if not (isNull witness.Value) then witness.Value.Invoke made

    /// Is told of each rule that is made while a script runs, so that none is dropped unseen.
    static member internal Witness: System.Threading.AsyncLocal<System.Action<Rule>> = witness

    /// Its name in exports and messages.
    member _.Name: string = family.Name

    member internal _.Family: Family<Decisions> = family

    /// Whether its rows may be broken: each key then costs the greatest excess of its rows.
    member internal _.IsPenalty: bool = isPenalty

    member val internal Form: RuleForm = RuleForm.Any with get, set

    /// The same rule, whose failures are put down to the file that it came from and not to a bug of ours.
    member internal _.Blaming(file: string) : Rule =
        let rows (decisions: Decisions) : Row seq =
            try
                Seq.toArray (family.Rows decisions)
            with error when not (error :? System.OutOfMemoryException || error :? System.OperationCanceledException) ->
                raise (InputException $"{file}: The rule \"{family.Name}\" failed: {error.Message}")

        Rule(Family(family.Name, rows), isPenalty)

/// The words that rules are written with.
[<AutoOpen>]
module RuleSyntax =
    /// Names the rows that every plan must meet.
    let rule (name: string) (rows: Decisions -> Row seq) : Rule = Rule(family name rows, false)

    /// Names the rows that every dispatch of a plan must meet.
    let dispatchRule (name: string) (rows: DispatchDecisions -> Row seq) : Rule =
        rule name (fun plan -> DispatchRows.over plan (fun lane -> DispatchRow.Of(plan.Network, lane, rows)))

    /// Names a cost. Each key is charged the greatest of the amounts that it is paired with, or 0 if that is more.
    let penalty (name: string) (amounts: Decisions -> ('Key * Expr<money>) seq) : Rule =
        if List.contains name [ "linehaul"; "handling"; "late"; "outsourced"; "empties" ] then
            raise (InputException $"A plan's costs already have a part \"{name}\". Give the penalty another name.")

        Rule(family name (amounts >> Seq.map (fun (key, amount) -> key => (amount .<= 0.0<money>))), true)
