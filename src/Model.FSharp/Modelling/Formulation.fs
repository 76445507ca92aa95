namespace PlsNetDesign.Modelling

open System.Collections.Generic
open System.Threading
open PlsNetDesign

/// A way to state the problem as a mixed-integer program, to hand to solve, export or an equivalence check.
[<AbstractClass>]
type Formulation
    internal (name: string, isExact: bool, isPublished: bool, compile: Problem -> CancellationToken -> CompiledModel) =
    /// The name that plans and tables show.
    member _.Name: string = name

    /// Whether its author vouches that it cuts off no optimum, so that its bound holds for the problem.
    member _.IsExact: bool = isExact

    /// Whether it has the paper's families, and no others.
    member internal _.IsPublished: bool = isPublished

    member internal _.Compile(problem: Problem, cancellation: CancellationToken) : CompiledModel =
        compile problem.Listed cancellation

/// A model and a list of named families over it. It never changes: each method returns a new one.
[<Sealed>]
type Formulation<'Model when 'Model :> Model>
    private
    (
        name: string,
        isExact: bool,
        declare: Scope -> 'Model,
        families: Family<'Model> list,
        published: Family<'Model> list
    ) =
    inherit
        Formulation(
            name,
            isExact,
            (not published.IsEmpty && families = published),
            Compiler.build declare families (List.except published families)
        )

    let without (family: string) (instead: Family<'Model> list) =
        let names = families |> List.map _.Name

        if not (List.contains family names) then
            raise (InputException $"{name} has no family \"{family}\".{Spelling.choose family names}")

        families |> List.collect (fun f -> if f.Name = family then instead else [ f ])

    /// A formulation with no families yet, over the model that `declare` makes.
    new(name: string, declare: Scope -> 'Model) = Formulation<'Model>(name, false, declare, [], [])

    /// The names of its families, in order.
    member _.Families: IReadOnlyList<string> = [| for family in families -> family.Name |]

    /// With more families, such as a valid inequality.
    member _.Add([<System.ParamArray>] more: Family<'Model>[]) : Formulation<'Model> =
        Formulation<'Model>(name, false, declare, families @ List.ofArray more, published)

    /// With a family in place of the one of that name.
    member _.Replace(family: string, replacement: Family<'Model>) : Formulation<'Model> =
        Formulation<'Model>(name, false, declare, without family [ replacement ], published)

    /// Without the family of that name.
    member _.Drop(family: string) : Formulation<'Model> =
        Formulation<'Model>(name, isExact, declare, without family [], published)

    /// Under another name.
    member _.Named(newName: string) : Formulation<'Model> =
        Formulation<'Model>(newName, isExact, declare, families, published)

    /// Vouches that it cuts off no optimum. Until then a changed formulation's bound is not reported as the problem's.
    member _.DeclareExact() : Formulation<'Model> = Formulation<'Model>(name, true, declare, families, published)

    /// Marks its families as the paper's, which its model's shortcuts are known to respect.
    member internal _.AsPublished() : Formulation<'Model> =
        Formulation<'Model>(name, isExact, declare, families, families)
