namespace PlsNetDesign.Modelling

open System.Collections.Generic
open PlsNetDesign

/// One variable for each key. Looking up a key of the wrong type does not compile.
[<Sealed>]
type Variables<'Key, [<Measure>] 'U when 'Key: equality> internal (name: string, columns: Dictionary<'Key, Term>) =
    /// The variable of a key.
    member _.Item
        with get (key: 'Key): Expr<'U> =
            match columns.TryGetValue key with
            | true, column -> Expr column
            | _ -> raise (InputException $"There is no variable {Naming.indexed name key}. Range over its own keys.")

/// The values that a solver gave to a model's variables.
[<Sealed>]
type Values internal (columns: float[]) =
    let walker = TermWalker()

    /// An expression's value.
    member _.Of(expression: Expr<'U>) : float<'U> =
        let total = ref 0.0

        let fixedPart =
            walker.Walk(expression.Term, fun column factor -> total.Value <- total.Value + factor * columns[column])

        LanguagePrimitives.FloatWithMeasure(fixedPart + total.Value)

    /// Whether an expression that is 0 or 1 is 1.
    member this.IsOne(expression: Expr<1>) : bool = this.Of expression > 0.5

/// Where a model under construction declares its variables and says what it knows about itself.
[<Sealed>]
type Scope internal (problem: Problem, families: Sensitivity option, cancellation: System.Threading.CancellationToken) =
    let builder = MipBuilder()
    let declared = Dictionary<string, obj>()

    /// The network that the model is for.
    member _.Network: Network = problem.Network

    member internal _.Problem: Problem = problem

    /// Whether the model is only built to find out what a user's families are sensitive to.
    member internal _.IsProbe: bool = families.IsNone

    /// That of the rules and a user's families together.
    member internal _.Sensitivity: Sensitivity = problem.Sensitivity ||| defaultArg families Sensitivity.All

    /// Whether a row is over times themselves, and not just over windows of departure.
    member internal scope.HasTimeRows: bool = scope.Sensitivity.HasFlag Sensitivity.Timing

    /// The column that keeps times strictly apart, or -1.
    member val internal Margin: int = -1 with get, set

    member internal _.Cancellation = cancellation
    member internal _.Builder: MipBuilder = builder
    member val internal ColumnKeys = ResizeArray<struct (string * obj)>()
    /// Rows that define helper variables, which a decision adds when a rule first uses it.
    member val internal Helpers = ResizeArray<Row>()
    /// Why the model's optimum may lie above the problem's.
    member val internal Restrictions = ResizeArray<string>()
    member val internal Notes = ResizeArray<string>()
    member val internal Counts = Dictionary<string, int>()

    member internal scope.Column(name: string, key: obj, upper: float, domain: Domain) : Term =
        scope.ColumnKeys.Add(struct (name, key))
        Column(builder.AddColumn(0.0, upper, domain))

    member internal scope.Declare
        (name: string, keys: 'Key seq, upper: 'Key -> float<'U>, domain: Domain)
        : Variables<'Key, 'U> =
        match declared.TryGetValue name with
        | true, (:? Dictionary<'Key, Term> as known) -> Variables(name, known)
        | true, _ -> raise (InputException $"Two sets of variables are named \"{name}\". Rename one.")
        | _ ->
            let columns = Dictionary()

            for key in keys do
                columns[key] <- scope.Column(name, key, float (upper key), domain)

            declared[name] <- columns
            Variables(name, columns)

    /// Variables that are 0 or 1. Asking for a name again gives the same ones, so that families can share them.
    member scope.Binaries(name: string, keys: 'Key seq) : Variables<'Key, 1> =
        scope.Declare(name, keys, (fun _ -> 1.0), Domain.Integer)

    /// Whole numbers from 0 to a limit.
    member scope.Integers(name: string, keys: 'Key seq, upper: 'Key -> float<'U>) : Variables<'Key, 'U> =
        scope.Declare(name, keys, upper, Domain.Integer)

    /// Real numbers from 0 to a limit.
    member scope.Reals(name: string, keys: 'Key seq, upper: 'Key -> float<'U>) : Variables<'Key, 'U> =
        scope.Declare(name, keys, upper, Domain.Continuous)

/// A formulation's variables for one network: its decisions, its cost, and how to read a plan from it.
[<AbstractClass>]
type Model(scope: Scope) =
    inherit Decisions(scope.Network)

    /// Where a family can declare variables of its own.
    member _.Scope: Scope = scope

    /// What is minimised.
    abstract Cost: Expr<money>

    /// The plan that a solution stands for.
    abstract Plan: values: Values -> Plan

    member internal this.Outsourcing: Expr<money> =
        sum (scope.Network.Shipments |> Seq.filter _.CanBeOutsourced) (fun k ->
            k.OutsourceCost * 1.0<money> * this.Outsourced k)

    /// A plan in which each of the consolidations leaves as early as it can.
    member _.Schedule(consolidations: (Lane * Shipment list) seq) : Plan =
        [|
            for lane, members in consolidations ->
                {
                    Schedule.Lane = lane
                    Schedule.Shipments = Array.ofList members
                    Schedule.Laps = null
                    Schedule.NotBefore = 0L
                }
        |]
        |> Schedule.toPlan scope.Network

/// A model that can say which of its binary variables a plan sets to 1.
type internal IStartable =
    abstract Ones: CheckedPlan -> Expr<1> seq

/// A model that takes shortcuts, and can tell which of them some rows over its variables forbid.
type internal IAnalysable =
    abstract SensitivityOf: Row seq -> Sensitivity

/// A model whose solution a solver's tolerance can keep from fitting in time.
type internal IRefinable =
    /// Binary variables that are all 1 in the solution, and in no plan. Empty if the solution fits.
    abstract Conflict: Values -> Expr<1>[]
