// What plsnet bench cannot see from outside a process: the time to read and to build, and memory over many solves.
using System.Diagnostics;
using PlsNetDesign;
using PlsNetDesign.Modelling;

switch (args)
{
    case ["read", .. var paths]:
        foreach (var path in paths)
            Console.WriteLine($"{path}: {Timed(() => InstanceFile.Read(path)).Seconds:F2} s");
        return 0;
    case ["build", .. var paths]:
        foreach (var path in paths)
        {
            var instance = InstanceFile.Read(path);
            var (model, seconds) = Timed(() => Solver.Compile(instance, Cons.Pruned));
            Console.WriteLine(
                $"{path}: {model.Columns:N0} columns, {model.NonZeros:N0} non-zeros, {seconds:F2} s, {1e9 * seconds / model.NonZeros:F0} ns each"
            );
        }

        return 0;
    case ["soak", var path]:
        Soak(InstanceFile.Read(path));
        return 0;
    default:
        Console.Error.WriteLine("Usage: read INSTANCE... | build INSTANCE... | soak INSTANCE");
        return 2;
}

static (T Value, double Seconds) Timed<T>(Func<T> work)
{
    var clock = Stopwatch.StartNew();
    return (work(), clock.Elapsed.TotalSeconds);
}

static void Soak(Instance instance)
{
    SolveOptions[] methods =
    [
        new() { Gap = 0 },
        .. new[] { Backend.Highs, Backend.Scip, Backend.CpSat, Backend.Cbc }.Select(backend => new SolveOptions
        {
            Formulation = Cons.Pruned,
            Backend = backend,
        }),
    ];
    for (var solves = 1; solves <= 2000; solves++)
    {
        Solver.Solve(instance, methods[solves % methods.Length]);
        if (solves % 400 == 0)
            Console.WriteLine(
                $"{solves} solves: managed {GC.GetTotalMemory(forceFullCollection: true) / 1e6:F1} MB, resident {Environment.WorkingSet / 1e6:F0} MB"
            );
    }
}
