using PlsNetDesign.Modelling;
using PlsNetDesign.Search;

namespace PlsNetDesign.Solving;

/// <summary>The default method without rules: the fast method, and CONS to finish a small instance where that is stuck.</summary>
internal static class SearchMethod
{
    /// <summary>Up to this many consolidations, CONS stands a chance of finishing a proof.</summary>
    public const int SmallEnoughForCons = 20_000;

    public static void Run(Attempt attempt, CancellationToken cancellation)
    {
        var (network, options) = (attempt.Problem.Network, attempt.Options);
        var settings = new SearchSettings(
            options.Threads,
            options.Seed,
            options.Iterations,
            attempt.SecondsLeft,
            attempt.Standings.Best()
        );
        var search = new FastMethod(network, settings, attempt.Solver, attempt.Standings, cancellation);
        var isSmall = new Lazy<bool>(() => Consolidations.atMost(SmallEnoughForCons, network));
        while (!search.IsDone && !(search.IsStuck && isSmall.Value))
        {
            search.RunStint();
            if (search.SolverFailure is { } failure)
                attempt.Note($"The search went on without a MIP solver. {failure}");
        }

        if (!search.IsDone)
            FormulationMethod.Run(attempt, Cons.Pruned, cancellation);
    }
}
