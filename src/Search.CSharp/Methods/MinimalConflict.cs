namespace PlsNetDesign.Search;

/// <summary>Finds a few demands that cannot hold together, by halving (Junker's QuickXplain).</summary>
internal static class MinimalConflict
{
    /// <summary>The demands must be infeasible together, and so is the result. Early ones are preferred.</summary>
    public static List<T> Among<T>(List<T> demands, Predicate<List<T>> isInfeasible, CancellationToken cancellation)
    {
        // The candidates that are needed, beside those kept, for there to be no solution.
        List<T> Narrow(List<T> kept, bool keptGrew, List<T> candidates)
        {
            if (keptGrew && isInfeasible(kept))
                return [];
            if (candidates.Count <= 1 || cancellation.IsCancellationRequested)
                return candidates;
            var first = candidates[..(candidates.Count / 2)];
            var ofSecond = Narrow([.. kept, .. first], true, candidates[first.Count..]);
            return [.. Narrow([.. kept, .. ofSecond], ofSecond.Count > 0, first), .. ofSecond];
        }

        return Narrow([], false, demands);
    }
}
