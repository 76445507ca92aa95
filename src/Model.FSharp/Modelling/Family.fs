// Its recursion is shallow, and need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

namespace PlsNetDesign.Modelling

open System.Runtime.CompilerServices

/// One constraint of a family: its indices and its algebra.
[<Sealed>]
type Row internal (key: obj, relation: Relation) =
    member internal _.Key: obj = key
    member internal _.Relation: Relation = relation

/// A named set of rows, stated once for any model of type `'Model`.
[<Sealed>]
type Family<'Model> internal (name: string, rows: 'Model -> Row seq) =
    /// Its name in exports, tables and messages.
    member _.Name: string = name
    member internal _.Rows(model: 'Model) : Row seq = rows model
    /// Whether it states an operating condition, and so is left out of a model where it has no rows.
    member val internal IsConditional: bool = false with get, set

module internal Naming =
    let rec private parts (key: obj) : string list =
        match key with
        | null -> []
        | :? ITuple as tuple -> List.collect (fun i -> parts tuple[i]) [ 0 .. tuple.Length - 1 ]
        | _ -> [ System.Convert.ToString(key, System.Globalization.CultureInfo.InvariantCulture) ]

    let indices (key: obj) : string = String.concat ", " (parts key)

    /// Such as `cover(S1 on A>B)`.
    let indexed (name: string) (key: obj) : string = if isNull key then name else $"{name}({indices key})"

/// The words that families are written in.
[<AutoOpen>]
module Algebra =
    /// Names the rows that a function states for a model.
    let family (name: string) (rows: 'Model -> Row seq) : Family<'Model> = Family(name, rows)

    /// Names the rows of an operating condition. The family is left out of a model's table where it has none.
    let internal conditional (name: string) (rows: 'Model -> Row seq) : Family<'Model> =
        Family(name, rows, IsConditional = true)

    /// A row: its indices, which name it in exports and messages, and its algebra.
    let (=>) (indices: 'Key) (relation: Relation) : Row = Row(box indices, relation)

    /// The sum of an expression over some items.
    let sum (items: 'T seq) (term: 'T -> Expr<'U>) : Expr<'U> =
        let terms = ResizeArray()

        for item in items do
            terms.Add (term item).Term

        Expr(Summed(terms.ToArray()))

    /// A number as an expression.
    let constant (value: float<'U>) : Expr<'U> = Expr(Constant(float value))

    /// Every two of some items, each pair once.
    let pairs (items: 'T seq) : ('T * 'T) seq =
        let all = Seq.toArray items

        seq {
            for i in 0 .. all.Length - 1 do
                for j in i + 1 .. all.Length - 1 -> all[i], all[j]
        }
