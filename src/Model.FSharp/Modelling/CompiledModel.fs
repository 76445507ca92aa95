namespace PlsNetDesign.Modelling

open System
open System.Collections.Generic
open PlsNetDesign

[<NoComparison>]
type internal FamilyRows = { Name: string; IsRule: bool; First: int; Rows: int; NonZeros: int }

/// A formulation built for one instance. As text, it is a table of rows and non-zeros for each family.
[<Sealed>]
type CompiledModel internal (model: Model, mip: Mip, families: FamilyRows[], rowKeys: ResizeArray<obj>) =
    let familyOf (row: int) = families |> Array.find (fun f -> row < f.First + f.Rows)

    let columnsOf (variables: Expr<1> seq) : int[] =
        let columns = ResizeArray()
        TermWalker().Walk((sum variables id).Term, fun column _ -> columns.Add column) |> ignore
        columns.ToArray()

    /// The number of variables.
    member _.Columns: int = mip.Columns
    /// The number of constraints.
    member _.Rows: int = mip.Rows
    /// The number of non-zero coefficients in the constraints.
    member _.NonZeros: int = mip.Value.Length

    member internal _.Mip: Mip = mip
    /// The column that keeps times strictly apart, or -1.
    member internal _.Margin: int = model.Scope.Margin

    /// Whether its plans leave at the solver's own times, and not as early as they can.
    member internal _.KeepsTimes: bool =
        model.Scope.Sensitivity &&& (Sensitivity.Timing ||| Sensitivity.Windows) <> Sensitivity.None

    member internal _.Network: Network = model.Network
    member internal _.Families: FamilyRows[] = families
    member internal _.Restrictions: IReadOnlyList<string> = model.Scope.Restrictions
    member internal _.Notes: IReadOnlyList<string> = model.Scope.Notes
    member internal _.Counts: IReadOnlyDictionary<string, int> = model.Scope.Counts
    member internal _.RowKey(row: int) : obj = rowKeys[row]
    member internal _.RowName(row: int) : string = Naming.indexed (familyOf row).Name rowKeys[row]

    member internal _.ColumnName(column: int) : string =
        let struct (name, key) = model.Scope.ColumnKeys[column]
        Naming.indexed name key

    member internal _.Plan(columns: float[]) : Plan = model.Plan(Values columns)

    /// The columns that a plan sets to 1, as a partial warm start.
    member internal _.Ones(plan: CheckedPlan) : int[] =
        match box model with
        | :? IStartable as startable -> columnsOf (startable.Ones plan)
        | _ -> [||]

    /// Columns that are all 1 in a solution that does not fit in time, and in no plan.
    member internal _.Conflict(columns: float[]) : int[] =
        match box model with
        | :? IRefinable as refinable -> columnsOf (refinable.Conflict(Values columns))
        | _ -> [||]

    /// A table of rows and non-zeros for each family.
    override this.ToString() : string =
        let line (name: string) (rows: obj) (nonZeros: obj) =
            String.Format("{0,-20}{1,10:N0}{2,12:N0}", name, rows, nonZeros)

        String.concat "\n" [
            line "family" "rows" "non-zeros"
            for f in families do
                line f.Name f.Rows f.NonZeros
            line $"all, {this.Columns:N0} columns" this.Rows this.NonZeros
        ]

module internal Compiler =
    /// Each key gets a variable that is at least each of its amounts, and is part of the cost.
    let private penalised (scope: Scope) (name: string) (rows: Row seq) : Row seq = [
        for _, own in rows |> Seq.groupBy (fun row -> Some row.Key) do
            let charge = Expr<money>(scope.Column(name, (Seq.head own).Key, infinity, Domain.Continuous))
            scope.Builder.AddCost(charge.Column, 1.0)

            for i, row in Seq.indexed own do
                (row.Key, i + 1) => (Expr<money> row.Relation.Difference .<= charge)
    ]

    /// Writes a model's families, then the problem's rules, then the helper rows that those called for.
    let private compile (model: 'Model :> Model) (families: Family<'Model> list) : CompiledModel =
        let scope = model.Scope
        let builder = scope.Builder
        let walker = TermWalker()
        let keys = ResizeArray<obj>()

        let write (name: string) (isRule: bool) (rows: Row seq) : FamilyRows =
            let first, entries = builder.Rows, builder.NonZeros

            let finite (value: float) =
                if Double.IsFinite value then
                    value
                else
                    raise (InputException $"A row of {name} holds {value}. Use finite numbers.")

            let add = Action<int, float>(fun column value -> builder.Add(column, finite value))

            for row in rows do
                scope.Cancellation.ThrowIfCancellationRequested()
                let limit = 0.0 - finite (walker.Walk(row.Relation.Difference, add))
                let sense = row.Relation.Sense

                builder.EndRow(
                    (if sense = AtMost then -infinity else limit),
                    (if sense = AtLeast then infinity else limit)
                )

                keys.Add row.Key

            {
                Name = name
                IsRule = isRule
                First = first
                Rows = builder.Rows - first
                NonZeros = builder.NonZeros - entries
            }

        let offset = walker.Walk(model.Cost.Term, fun column cost -> builder.AddCost(column, cost))

        let written = [|
            for family in families do
                let own = write family.Name false (family.Rows model)
                if own.Rows > 0 || not family.IsConditional then own
            for rule in scope.Problem.Rules do
                let rows = rule.Family.Rows model
                write rule.Name true (if rule.IsPenalty then penalised scope rule.Name rows else rows)
            if scope.Helpers.Count > 0 then
                write "helpers" false scope.Helpers
        |]

        CompiledModel(model, builder.Build offset, written, keys)

    /// A user's own families are first stated over a model that takes no shortcut, to see which ones they allow.
    let build
        (declare: Scope -> 'Model)
        (families: Family<'Model> list)
        (own: Family<'Model> list)
        (problem: Problem)
        (cancellation: Threading.CancellationToken)
        : CompiledModel =
        let sensitivity =
            if own.IsEmpty || not (typeof<IAnalysable>.IsAssignableFrom typeof<'Model>) then
                Sensitivity.None
            else
                let probe = declare (Scope(problem, None, cancellation))
                (box probe :?> IAnalysable).SensitivityOf(own |> Seq.collect _.Rows(probe))

        let scope = Scope(problem, Some sensitivity, cancellation)

        if problem.Network.Period.Repeats && not (typeof<IAnalysable>.IsAssignableFrom typeof<'Model>) then
            scope.Restrictions.Add "The plan repeats, but a model of your own lets no two periods share a dispatch."

        compile (declare scope) families
