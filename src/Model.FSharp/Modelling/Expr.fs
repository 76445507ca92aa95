namespace PlsNetDesign.Modelling

open System.Collections.Generic

/// A linear expression as written. Nothing is added up until its row is compiled.
[<NoComparison; ReferenceEquality>]
type internal Term =
    | Constant of float
    | Column of int
    | Scaled of float * Term
    | Added of Term * Term
    | Summed of Term[]

/// Walks terms without recursion, since a sum folded in a loop is as deep as it is long.
[<Sealed>]
type internal TermWalker() =
    let pending = Stack<struct (float * Term)>()

    /// The sum of the constants' absolute values in the last walk, which sets the scale of its rounding error.
    member val Magnitude: float = 0.0 with get, set

    /// Calls `visit` with each column and its coefficient, in the order written, and returns the constant part.
    member walker.Walk(term: Term, visit: System.Action<int, float>) : float =
        let mutable constant = 0.0
        walker.Magnitude <- 0.0
        pending.Clear()
        pending.Push(struct (1.0, term))

        while pending.Count > 0 do
            let struct (factor, next) = pending.Pop()

            match next with
            | Column column -> visit.Invoke(column, factor)
            | Scaled(scale, inner) -> pending.Push(struct (factor * scale, inner))
            | Constant value ->
                constant <- constant + factor * value
                walker.Magnitude <- walker.Magnitude + abs (factor * value)
            | Added(left, right) ->
                pending.Push(struct (factor, right))
                pending.Push(struct (factor, left))
            | Summed terms ->
                for i in terms.Length - 1 .. -1 .. 0 do
                    pending.Push(struct (factor, terms[i]))

        constant

type internal Sense =
    | AtMost
    | AtLeast
    | Exactly

    /// The factors on the difference that make it at most 0.
    member sense.Signs: float list =
        match sense with
        | AtMost -> [ 1.0 ]
        | AtLeast -> [ -1.0 ]
        | Exactly -> [ 1.0; -1.0 ]

/// A comparison of two linear expressions of one unit, written with `.<=`, `.>=` or `.=`.
[<Sealed>]
type Relation internal (left: Term, sense: Sense, right: Term) =
    /// The left side less the right.
    member internal _.Difference: Term = Added(left, Scaled(-1.0, right))
    member internal _.Sense: Sense = sense

/// A linear expression that carries its unit, so that a load cannot be added to a time.
[<Sealed>]
type Expr<[<Measure>] 'U> internal (term: Term) =
    member internal _.Term: Term = term

    /// The column of an expression that is one variable.
    member internal _.Column: int =
        match term with
        | Column column -> column
        | _ -> invalidOp "The expression is not a variable."

    /// The sum.
    static member (+)(a: Expr<'U>, b: Expr<'U>) : Expr<'U> = Expr(Added(a.Term, b.Term))
    /// The sum.
    static member (+)(a: Expr<'U>, b: float<'U>) : Expr<'U> = Expr(Added(a.Term, Constant(float b)))
    /// The sum.
    static member (+)(a: float<'U>, b: Expr<'U>) : Expr<'U> = Expr(Added(Constant(float a), b.Term))
    /// The difference.
    static member (-)(a: Expr<'U>, b: Expr<'U>) : Expr<'U> = Expr(Added(a.Term, Scaled(-1.0, b.Term)))
    /// The difference.
    static member (-)(a: Expr<'U>, b: float<'U>) : Expr<'U> = Expr(Added(a.Term, Constant(-float b)))
    /// The difference.
    static member (-)(a: float<'U>, b: Expr<'U>) : Expr<'U> = Expr(Added(Constant(float a), Scaled(-1.0, b.Term)))
    /// The negation.
    static member (~-)(a: Expr<'U>) : Expr<'U> = Expr(Scaled(-1.0, a.Term))
    /// The product with a coefficient.
    static member (*)(a: float<'V>, b: Expr<'U>) : Expr<'U * 'V> = Expr<'U * 'V>(Scaled(float a, b.Term))
    /// The product with a coefficient.
    static member (*)(a: Expr<'U>, b: float<'V>) : Expr<'U * 'V> = Expr<'U * 'V>(Scaled(float b, a.Term))
    /// The quotient by a number.
    static member (/)(a: Expr<'U>, b: float<'V>) : Expr<'U / 'V> = Expr<'U / 'V>(Scaled(1.0 / float b, a.Term))

    /// At most.
    static member (.<=)(a: Expr<'U>, b: Expr<'U>) : Relation = Relation(a.Term, AtMost, b.Term)
    /// At most.
    static member (.<=)(a: Expr<'U>, b: float<'U>) : Relation = Relation(a.Term, AtMost, Constant(float b))
    /// At least.
    static member (.>=)(a: Expr<'U>, b: Expr<'U>) : Relation = Relation(a.Term, AtLeast, b.Term)
    /// At least.
    static member (.>=)(a: Expr<'U>, b: float<'U>) : Relation = Relation(a.Term, AtLeast, Constant(float b))
    /// Equal to.
    static member (.=)(a: Expr<'U>, b: Expr<'U>) : Relation = Relation(a.Term, Exactly, b.Term)
    /// Equal to.
    static member (.=)(a: Expr<'U>, b: float<'U>) : Relation = Relation(a.Term, Exactly, Constant(float b))
