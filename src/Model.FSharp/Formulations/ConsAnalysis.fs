/// Finds which of CONS's shortcuts a user's rows forbid, from their coefficients on the unpruned model.
module internal PlsNetDesign.Modelling.ConsAnalysis

open System.Collections.Generic
open PlsNetDesign

/// By column: the pruned consolidations that it is, or is a part of, each as its column and those of its two parts.
let private splitsByColumn (scope: Scope) (all: Consolidation[]) (columnOf: Consolidation -> int) =
    let key (legs: Leg seq) = legs |> Seq.map _.Index |> Set.ofSeq
    let columns = all |> Array.map (fun c -> key c.Members, columnOf c) |> readOnlyDict

    let splits = [
        for c, part in Array.zip all (Consolidations.splits scope.Network scope.Cancellation all) do
            let parting =
                key [
                    for i, leg in Array.indexed c.Members do
                        if i < 31 && (part >>> i) % 2 = 1 then leg
                ]

            match columns.TryGetValue parting, columns.TryGetValue(key c.Members - parting) with
            | (true, a), (true, b) when part <> 0 -> for column in [ columnOf c; a; b ] -> column, (columnOf c, a, b)
            | _ -> ()
    ]

    System.Linq.Enumerable.ToLookup(splits, fst, snd)

/// Whole bounds on a time, or on the difference of two, leave an optimum with whole times.
let private keepsTimesWhole (onTimes: float list) (others: float seq) : bool =
    List.contains (List.sort onTimes) [ [ 1.0 ]; [ -1.0 ]; [ -1.0; 1.0 ] ]
    && others |> Seq.forall System.Double.IsInteger

/// `times` are the columns of departures, and `derived` those of unloading and lateness, which follow from them.
let sensitivityOf
    (scope: Scope)
    (all: Consolidation[])
    (columnOf: Consolidation -> int)
    (times: HashSet<int>)
    (derived: HashSet<int>)
    (rows: Row seq)
    : Sensitivity =
    let splits = splitsByColumn scope all columnOf
    let walker, terms = TermWalker(), Dictionary<int, float>()
    let at (column: int) = terms.GetValueOrDefault column
    let mutable found = Sensitivity.None

    for row in rows do
        terms.Clear()

        let constant =
            walker.Walk(row.Relation.Difference, fun column value -> terms[column] <- at column + value)

        let breaks (whole: int, a: int, b: int) =
            let change = at a + at b - at whole
            let isWorse = row.Relation.Sense = Exactly || (change > 0.0) = (row.Relation.Sense = AtMost)
            isWorse && abs change > 1e-12 * abs (at whole)

        if terms.Keys |> Seq.exists (fun column -> Seq.exists breaks splits[column]) then
            found <- found ||| Sensitivity.Splitting

        if derived.Overlaps terms.Keys then
            found <- found ||| Sensitivity.Timing ||| Sensitivity.Grid

        match
            [
                for term in terms do
                    if times.Contains term.Key && term.Value <> 0.0 then
                        term.Value
            ]
        with
        | [] -> ()
        | onTimes when
            keepsTimesWhole onTimes (Seq.append [ constant ] terms.Values)
            && terms.Keys |> Seq.forall (fun c -> times.Contains c || scope.Builder.IsInteger c)
            ->
            found <- found ||| Sensitivity.Timing
        | _ -> found <- found ||| Sensitivity.Timing ||| Sensitivity.Grid

    found
