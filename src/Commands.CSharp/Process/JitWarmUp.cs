using PlsNetDesign.Formats;

namespace PlsNetDesign.Commands;

/// <summary>
/// A small solve spends most of its time loading and compiling code, half of it for the argument parser.
/// Solving a toy instance on another core meanwhile gets the other half done.
/// </summary>
internal static class JitWarmUp
{
    private const string Toy = """
        {"format": "plsnet-instance/1", "pathPolicy": "all", "terminals": [{"id": "A"}, {"id": "B"}, {"id": "C"}],
         "lanes": [{"from": "A", "to": "B", "time": 1,
                    "tariff": {"kind": "harmonic", "capacity": 10, "truckloadCost": 10, "segments": 3}},
                   {"from": "B", "to": "C", "time": 1, "tariff": {"kind": "perVehicle", "capacity": 10, "truckloadCost": 9}}],
         "shipments": [{"id": "S", "from": "A", "to": "C", "size": 7, "release": 0, "due": 3},
                       {"id": "T", "from": "A", "to": "B", "size": 6, "release": 1, "due": 2, "paths": [["A", "B"]]}]}
        """;

    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Run) { IsBackground = true }.Start();
    }

    /// <summary>Too few iterations to reach the MIP solver, which must not be loaded for nothing.</summary>
    private static void Run()
    {
        var instance = InstanceJsonReader.Read(nameof(JitWarmUp), Toy);
        var result = Solver.Solve(instance, new SolveOptions { Iterations = 2, Threads = 2 });
        PlanJson.Write(result, instance.Name, null);
    }
}
