using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>The default method.</summary>
internal sealed class SearchMethod : Method
{
    /// <summary>Up to so many consolidations, CONS may finish a proof.</summary>
    public const int SmallEnoughForCons = 20_000;

    public override string Name => "search";

    /// <summary>Whether CONS would be complete, with at most so many consolidations. Paths are only listed if the legs allow that.</summary>
    public static bool FitsCons(Network network, int consolidations) =>
        !network.IsLarge
        && Consolidations.atMost(consolidations, network)
        && network.Listed.Truncated == network.Truncated;

    public override void Run(SolveState state, CancellationToken cancellation)
    {
        if (state.Problem.Network.Shipments.Count == 0)
            FormulationMethod.Cons.Run(state, cancellation);
        else if (state.Problem.Rules.Length > 0)
            new RuleMethod(state, cancellation).Run();
        else
            RunWithoutRules(state, cancellation);
    }

    /// <summary>The fast method, and CONS to finish a small instance where that is stuck.</summary>
    private static void RunWithoutRules(SolveState state, CancellationToken cancellation)
    {
        var search = FastMethod.Start(state, null, cancellation);
        var isSmall = new Lazy<bool>(() => FitsCons(state.Problem.Network, SmallEnoughForCons));
        while (!search.IsDone && !(search.IsStuck && isSmall.Value))
        {
            search.RunEpoch();
            if (search.SolverFailure is { } failure)
                state.Note($"The search went on without a MIP solver. {failure}");
        }
        if (!search.IsDone)
            FormulationMethod.Cons.Run(state, cancellation);
    }
}
