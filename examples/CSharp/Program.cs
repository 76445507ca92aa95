using PlsNetDesign;
using PlsNetDesign.Modelling;

var instance = new InstanceBuilder("three cities")
    .AddLane("CHI", "IND", 6, Tariffs.Harmonic(22_000, 500, 3))
    .AddLane("IND", "BNA", 8, Tariffs.Harmonic(22_000, 700, 3))
    .AddLane("CHI", "BNA", 12, Tariffs.PerVehicle(22_000, 1_100))
    .AddShipment("S1", "CHI", "BNA", size: 9_000, release: 18, due: 40)
    .AddShipment("S2", "CHI", "IND", size: 7_000, release: 19, due: 33)
    .AddShipment("S3", "IND", "BNA", size: 11_000, release: 20, due: 36)
    .Build();

using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(30));
var result = Solver.Solve(
    instance,
    new SolveOptions { Gap = 0 },
    new Progress<SolveResult>(Console.WriteLine),
    stop.Token
);
Console.WriteLine(result);
foreach (var dispatch in result.Plan!.Dispatches)
    Console.WriteLine($"{dispatch.Lane} at {dispatch.Depart}: {string.Join(", ", dispatch.Shipments)}");

// The paper's formulation reaches the same optimum.
var byCons = Solver.Solve(instance, new SolveOptions { Gap = 0, Formulation = Cons.Pruned });
return Math.Abs(byCons.Plan!.Cost - result.Plan.Cost) < 1e-6 ? 0 : 1;
