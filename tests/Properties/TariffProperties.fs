module PlsNetDesign.Properties.TariffProperties

open FsCheck.FSharp
open PlsNetDesign

let private reach = 40m

/// Whole loads meet the generated breakpoints exactly; the others lie one tick to either side.
let private loads = [|
    for n in 1m .. reach - 1m do
        yield! [ n - 0.000001m; n; n + 0.000001m ]
|]

let private forTariffs claim =
    forSeeds (fun random -> claim (random.Pick (wide (random.Below 1_000_000)).Spec.Lanes).Tariff)

let private splits = [|
    for a in 1m .. 19m do
        for b in a .. 20m -> a, b
|]

let private isSubadditive (price: decimal -> float) =
    splits |> Array.forall (fun (a, b) -> isAtMost (price (a + b)) (price a + price b))

let private neverFalls (price: decimal -> float) =
    loads |> Array.pairwise |> Array.forall (fun (a, b) -> isAtMost (price a) (price b))

let private priceOf (curve: Curve) (load: decimal) = curve.Price(Ticks.up load)

[<Seeded(MaxTest = 300)>]
let ``the checker's price and the methods' curve both follow the definition`` () =
    forTariffs (fun tariff ->
        let curve = Curves.compile tariff (Ticks.up reach)

        allOf [
            for load in loads do
                same (Pricing.price tariff load) (BruteForce.price tariff load)
                same (priceOf curve load) (BruteForce.price tariff load)
                Prop.ofTestable (Ticks.up load <= Curves.maxLoad tariff = (BruteForce.price tariff load < infinity))
        ])

[<Seeded(MaxTest = 300)>]
let ``a tariff's floor is subadditive, never falls and never exceeds it`` () =
    forTariffs (fun tariff ->
        let floor = priceOf (Curves.floor tariff (Ticks.up reach))
        let isBelow = loads |> Array.forall (fun load -> isAtMost (floor load) (BruteForce.price tariff load))

        Prop.label "subadditive" (isSubadditive floor)
        .&. Prop.label "rising" (neverFalls floor)
        .&. Prop.label "below" isBelow)

[<Seeded(MaxTest = 300)>]
let ``a tariff is only called subadditive or monotone if it is`` () =
    forTariffs (fun tariff ->
        let price = BruteForce.price tariff

        Prop.label "subadditive" (not (Curves.isSubadditive tariff (Ticks.up reach)) || isSubadditive price)
        .&. Prop.label "monotone" (not (Curves.isMonotone tariff) || neverFalls price))

[<Seeded>]
let ``the harmonic tariff is continuous, subadditive and costs a truckload at capacity`` () =
    forSeeds (fun random ->
        let capacity, cost = decimal (random.Between(1, 30)), float (random.Between(1, 2000))
        let segments = random.Between(1, 8)
        let price = Pricing.price (Tariffs.Harmonic(capacity, cost, segments))
        let jump (at: decimal) = abs (price (at + 1e-9m) - price (at - 1e-9m))

        same (price capacity) cost
        .&. isSubadditive price
        .&. allOf [
            for s in 0 .. 2 * segments -> atMost (jump (capacity * decimal s / decimal segments)) (1e-7 * cost)
        ])
