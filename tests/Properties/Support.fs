/// The product's own generator and shrinker as FsCheck sees them, and the comparisons that properties share.
[<AutoOpen>]
module internal PlsNetDesign.Properties.Support

open FsCheck
open FsCheck.FSharp
open FsCheck.Xunit
open PlsNetDesign
open PlsNetDesign.Modelling

/// Every run tries the same cases, and fails if it has to discard many.
type SeededAttribute() as this =
    inherit PropertyAttribute()

    do
        this.Replay <- "(2024,163)"
        this.MaxRejected <- 150
        this.QuietOnSuccess <- true

/// An instance that a failure prints as a file.
[<NoComparison; NoEquality; StructuredFormatDisplay "{Json}">]
type Case = {
    Instance: Instance
} with

    member case.Json = Formats.InstanceJsonWriter.Write case.Instance.Spec

let seeds = Gen.choose (0, 1_000_000_000)

let instancesOf (make: int -> Instance) : Arbitrary<Case> =
    let shrink case = Shrinker.shrink case.Instance |> Seq.map (fun smaller -> { Instance = smaller })
    Arb.fromGenShrink (seeds |> Gen.map (fun seed -> { Instance = make seed }), shrink)

let forInstances (make: int -> Instance) (claim: Instance -> Property) : Property =
    Prop.forAll (instancesOf make) (fun case -> claim case.Instance)

let forSeeds (claim: SeededRandom -> Property) : Property =
    Prop.forAll (Arb.fromGen seeds) (int64 >> SeededRandom >> claim)

/// Whole times and subadditive tariffs.
let regular (seed: int) = SmallInstances.generate seed false

/// Any times and tariffs.
let wide (seed: int) = SmallInstances.generate seed true

let edit (change: InstanceSpec -> InstanceSpec) (instance: Instance) = Validation.accept (change instance.Spec)

/// In a repeating plan the brute force tries every lap for each boarding, so a short period gets fewer shipments.
let triable (instance: Instance) : Instance =
    match Option.ofNullable instance.Spec.RepeatEvery with
    | Some period ->
        instance
        |> edit (fun spec -> { spec with Shipments = spec.Shipments[.. if period < 8m then 2 else 3] })
    | None -> instance

/// With some of the operating conditions, alone or mixed.
let operating (isWide: bool) (seed: int) =
    SmallConditions.add OperatingConditions.All seed isWide (SmallInstances.generate seed isWide)
    |> SmallCarriers.add OperatingConditions.All seed
    |> triable

/// Any times and tariffs, and in every other pair of seeds operating conditions too.
let anything (seed: int) = if seed / 2 % 2 = 0 then wide seed else operating true seed

/// The same problem with every path listed.
let listed = edit (fun spec -> { spec with PathPolicy = Fastest(10_000, 100, infinity) })

/// Over all paths or over the list of them, by turns.
let eitherWay (make: int -> Instance) (seed: int) = if seed % 2 = 0 then make seed else listed (make seed)

let exactly (formulation: Formulation) = SolveOptions(Formulation = formulation, Gap = 0.0, Threads = 1)

let search = exactly null

/// The cost of the best plan that a method finds, or infinity.
let costWith (options: SolveOptions) (instance: Instance) =
    Solver.Solve(instance, options).Cost.GetValueOrDefault infinity

let optimumWith (formulation: Formulation) = costWith (exactly formulation)

let isAtMost (a: float) (b: float) = a <= b || a - b <= 1e-6 * abs b

let atMost (a: float) (b: float) : Property = isAtMost a b |> Prop.label $"{a} should be at most {b}"

let same (a: float) (b: float) : Property = (isAtMost a b && isAtMost b a) |> Prop.label $"{a} should equal {b}"

/// In a repeating plan, freight takes an earlier occurrence of its dispatch if it can, which the annealer may overlook.
let isAsClaimed (network: Network) (claimed: float) (cost: float) : Property =
    if network.Period.Repeats && network.Graph.HasLateCosts then
        atMost cost claimed
    else
        same claimed cost

/// A case that claims nothing is discarded, and does not count as a pass.
let allOf (claims: Property seq) : Property =
    match List.ofSeq claims with
    | [] -> false ==> true
    | some -> List.reduce (.&.) some

/// The solve ends with the brute-force optimum, proved, or with proved infeasibility.
let provesOptimum (options: SolveOptions) (instance: Instance) : Property =
    let result = Solver.Solve(instance, options)

    match BruteForce.optimum instance with
    | optimum when optimum = infinity ->
        result.Status = SolveStatus.Infeasible |> Prop.label $"{result} should be infeasible"
    | optimum ->
        same (result.Cost.GetValueOrDefault infinity) optimum
        .&. atMost (result.Bound.GetValueOrDefault nan) optimum
        .&. (result.Status = SolveStatus.Optimal |> Prop.label $"{result} should be optimal")

let networkOf (instance: Instance) = Networks.build instance false System.Threading.CancellationToken.None

/// The fast method under some rules, which the default method leaves to CONS on an instance this small.
/// Its bound is at most the optimum. Returns its cost too.
let followsRules (rules: Rule seq) (optimum: float) (instance: Instance) : Property * float =
    let none = System.Threading.CancellationToken.None
    let problem = Problem.Of(instance, rules, false, none)
    let settings = Search.SearchSettings(0.0, 1, 1, System.Nullable 2500L, fun () -> 60.0)

    let state =
        Search.SolveState(problem, settings, Backends.MipSolver Backend.Highs, System.Diagnostics.Stopwatch.StartNew())

    let linear = LinearRules(problem, none)

    if instance.Spec.Shipments.Length = 0 || (Stranded.reasons problem.Network).Length > 0 then
        // No search runs, so the claim is that it need not.
        same optimum (if instance.Spec.Shipments.Length = 0 then 0.0 else infinity), optimum
    else
        let method = Search.FastMethod.Start(state, linear, none)

        while not method.IsDone do
            method.RunEpoch()

        let claimed, plan = state.Incumbent.Cost, state.Incumbent.Best()
        let cost = if isNull (box plan) then infinity else plan.Cost

        Prop.label "a rule is not followed" (linear.Unfollowed.Length = 0)
        .&. atMost state.Incumbent.Bound (optimum + 1e-9)
        .&. atMost optimum cost
        .&. isAsClaimed problem.Network claimed cost,
        cost
