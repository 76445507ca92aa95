namespace PlsNetDesign.Modelling

open System
open System.Collections.Generic
open PlsNetDesign

/// A coefficient on the count of an item within a window.
[<Struct>]
type internal RowTerm = { Item: int; Window: int; Coefficient: float }

/// A coefficient on whether two legs share a dispatch.
[<Struct>]
type internal PairTerm = { First: int; Second: int; Coefficient: float }

/// Terms that add up to at most a limit. In a penalty they may exceed it, and rows with one `Charge` cost their greatest excess.
[<Struct; NoComparison>]
type internal LinearRow = {
    Terms: RowTerm[]
    /// No bound counts these.
    Pairs: PairTerm[]
    Limit: float
    /// -1 unless it is a penalty's.
    Charge: int
} with

    /// Whether the row still holds for every plan once its pairs are left out.
    member row.HoldsWithoutPairs: bool = row.Pairs |> Array.forall (fun pair -> pair.Coefficient >= 0.0)

    /// Whether it must hold, holds for the empty plan, and is never mended by more freight.
    member row.IsUpperLimit: bool =
        row.Charge < 0
        && row.Limit >= 0.0
        && row.HoldsWithoutPairs
        && row.Terms |> Array.forall (fun term -> term.Coefficient >= 0.0)

/// One rule in the forms that the default method follows. Legs are given by their index.
[<Sealed>]
type internal LinearRule(rule: Rule) =
    member _.Rule: Rule = rule
    member val Rows = ResizeArray<LinearRow>()

    /// Legs that may not share a dispatch.
    member val Conflicts = ResizeArray<struct (int * int)>()

    /// The other rows that hold for each dispatch, each with its lane and its coefficient on the vehicles.
    member val DispatchRows = ResizeArray<struct (int * LinearRow * float)>()

    /// Legs, each with the ticks from its departure until the shipment may leave again.
    member val Connections = ResizeArray<struct (int * int64)>()

    /// In a large network, the classes of `RuleForm.Apart` by shipment, in place of any rows. Otherwise null.
    member val Classes: int[] = null with get, set

    /// Whether it is `RuleForm.InTree` in a large network, and so has no rows.
    member val IsInTree: bool = false with get, set

/// Sorts a problem's rows by their form. A rule with a row of any other form is not followed.
[<Sealed>]
type internal LinearRules(problem: Problem, cancellation: Threading.CancellationToken) =
    let network = problem.Network
    let decisions, walker = LinearDecisions network, TermWalker()
    let charges = Dictionary<Rule * obj, int>(HashIdentity.Structural)
    let mutable termsLeft = Limits.FollowedTerms

    /// Rounds to a multiple of a power of two, so small that it cannot matter, on which sums never drift.
    let summable (terms: RowTerm[]) (pairs: PairTerm[]) : RowTerm[] * PairTerm[] =
        let total = terms |> Array.fold (fun total term -> total + abs term.Coefficient) 1.0
        let bits = 51 - Math.ILogB(total + (pairs |> Array.sumBy (fun pair -> abs pair.Coefficient)))
        let rounded (coefficient: float) = Math.ScaleB(Math.Round(Math.ScaleB(coefficient, bits)), -bits)

        terms |> Array.map (fun term -> { term with Coefficient = rounded term.Coefficient }),
        pairs |> Array.map (fun pair -> { pair with Coefficient = rounded pair.Coefficient })

    let addCounts (linear: LinearRule) (key: obj) (terms: RowTerm[]) (pairs: PairTerm[]) (limit: float) : bool =
        let most (term: RowTerm) =
            if term.Coefficient <= 0.0 then 0.0
            elif term.Item >= 0 then term.Coefficient
            else infinity

        let greatest = Array.sumBy most terms + (pairs |> Array.sumBy (fun pair -> max 0.0 pair.Coefficient))

        if greatest > limit + Limits.RowTolerance / 2.0 then
            if linear.Rule.IsPenalty then
                charges.TryAdd((linear.Rule, key), charges.Count) |> ignore

            let terms, pairs = summable terms pairs

            linear.Rows.Add {
                Terms = terms
                Pairs = pairs
                Limit = limit
                Charge = if linear.Rule.IsPenalty then charges[(linear.Rule, key)] else -1
            }

            termsLeft <- termsLeft - terms.Length - pairs.Length

        termsLeft >= 0

    /// A row that any one of its pairs would break.
    let addConflicts (linear: LinearRule) (pairs: PairTerm[]) (limit: float) : bool =
        let fits =
            limit >= 0.0 && pairs |> Array.forall (fun pair -> pair.Coefficient > limit + Limits.RowTolerance)

        if fits then
            linear.Conflicts.AddRange [ for pair in pairs -> struct (pair.First, pair.Second) ]

        fits

    /// A row that only says how long after reaching a terminal a shipment may leave it.
    let addConnection (linear: LinearRule) (terms: (Decision * float)[]) (limit: float) : bool =
        let coefficients = readOnlyDict terms
        let onTime (leg: Leg) = coefficients.GetValueOrDefault(Departure leg.Index)
        let onUse (leg: Leg) = coefficients.GetValueOrDefault(Counted(leg.Index, 0))

        match
            terms
            |> Array.tryPick (function
                | Departure leg, c when c > 0.0 -> Some(network.LegsMade[leg], c)
                | _ -> None)
        with
        // In a repeating plan, freight that is made to wait would ride an earlier occurrence of its dispatch.
        | Some(first, unit) when limit = 0.0 && not network.Period.Repeats ->
            let legs = network.LegsOf first.Shipment |> Seq.toArray

            let into, out =
                legs |> Array.filter (fun leg -> leg.Lane.To = first.Lane.To),
                legs |> Array.filter (fun leg -> leg.Lane.From = first.Lane.To)

            let fits =
                out.Length > 0
                && into |> Array.forall (fun leg -> onTime leg = unit)
                && out |> Array.forall (fun leg -> onTime leg = -unit && onUse leg = onUse out[0])
                && terms.Length = (Array.append into out |> Array.sumBy (fun leg -> if onUse leg = 0.0 then 1 else 2))

            for leg in (if fits then into else [||]) do
                let wait = Math.Clamp((onUse leg + onUse out[0]) / unit * network.Clock.PerUnit, 0.0, 1e18)
                linear.Connections.Add(struct (leg.Index, int64 (ceil (wait - 1e-3))))

            fits
        | _ -> false

    let addRow (linear: LinearRule) (row: Row) : bool =
        let sums = Dictionary<int, float>()

        let constant =
            walker.Walk(
                row.Relation.Difference,
                fun column value -> sums[column] <- sums.GetValueOrDefault column + value
            )

        cancellation.ThrowIfCancellationRequested()

        let add (sign: float) =
            // Different paths share a column, so theirs may seem to cancel.
            let terms = [|
                for KeyValue(column, value) in sums do
                    if value <> 0.0 || decisions.Of(column).IsOpaque then
                        decisions.Of column, sign * value
            |]

            let counts =
                terms
                |> Array.choose (function
                    | Counted(item, window), c -> Some { Item = item; Window = window; Coefficient = c }
                    | _ -> None)

            let pairs =
                terms
                |> Array.choose (function
                    | Paired(a, b), c -> Some { First = a; Second = b; Coefficient = c }
                    | _ -> None)

            let limit, isPenalty = -sign * constant, linear.Rule.IsPenalty

            if counts.Length + pairs.Length < terms.Length then
                not isPenalty && addConnection linear terms limit
            else
                (counts.Length = 0 && pairs.Length > 0 && not isPenalty && addConflicts linear pairs limit)
                || addCounts linear row.Key counts pairs limit

        Double.IsFinite(constant + Seq.sum sums.Values) && List.forall add row.Relation.Sense.Signs

    let addDispatchRow (linear: LinearRule) (lane: Lane, row: DispatchRow) : unit =
        match row.Terms with
        | [| a, first; b, second |] when
            row.Vehicles = 0.0
            && max 0.0 (max first second) <= row.Limit
            && first + second > row.Limit + Limits.RowTolerance
            ->
            linear.Conflicts.Add(struct (a.Index, b.Index))
        | _ ->
            let terms = [| for leg, c in row.Terms -> { Item = leg.Index; Window = 0; Coefficient = c } |]

            linear.DispatchRows.Add(
                struct (lane.Index, { Terms = terms; Pairs = [||]; Limit = row.Limit; Charge = -1 }, row.Vehicles)
            )

    let followed = [|
        for rule in problem.Rules do
            let linear, before = LinearRule rule, termsLeft
            decisions.DispatchRows.Clear()

            match rule.Form with
            | RuleForm.Apart classOf when network.IsLarge ->
                LinearRule(rule, Classes = Array.map classOf network.Graph.Shipments)
            | RuleForm.InTree when network.IsLarge -> LinearRule(rule, IsInTree = true)
            | _ when rule.Family.Rows decisions |> Seq.forall (addRow linear) ->
                Seq.iter (addDispatchRow linear) decisions.DispatchRows
                linear
            | _ -> termsLeft <- before
    |]

    let items = Items(network.LegsMade.Count, network.Lanes.Count)

    do
        for linear in followed do
            for row in linear.Rows do
                for i in 0 .. row.Terms.Length - 1 do
                    if row.Terms[i].Item < 0 then
                        row.Terms[i] <- { row.Terms[i] with Item = items.Legs + ~~~row.Terms[i].Item }

    member _.Followed: LinearRule[] = followed

    member _.Unfollowed: Rule[] =
        problem.Rules |> Array.except (Array.map (fun (linear: LinearRule) -> linear.Rule) followed)

    member _.Items: Items = items
    member _.Windows: TimeWindow[] = Seq.toArray decisions.Windows
    member _.Charges: int = charges.Count
