namespace PlsNetDesign.Search;

/// <summary>A branch with its cells, the duals to go on from, and a bound on its plans.</summary>
internal sealed record Node(Branch Branch, long[][] Cuts, Duals Duals, double Bound)
{
    /// <summary>Its plans with more in a candidate's stretch than the mean, or else all the others.</summary>
    public Node Part(BranchingCandidate candidate, bool isMore) =>
        isMore switch
        {
            false when candidate.Whole == 0 => this with { Branch = Branch.WithLight(candidate.Stretch) },
            false => With(new VehicleLimit(candidate.Stretch, candidate.Whole, IsUpper: true)),
            true when candidate.CountsVehicles => With(
                new VehicleLimit(candidate.Stretch, candidate.Whole + 1, IsUpper: false)
            ),
            true => this with { Branch = Branch.WithHeavy(candidate.Stretch) },
        };

    private Node With(VehicleLimit limit) =>
        this with
        {
            Branch = Branch with { Limits = [.. Branch.Limits, limit] },
            Duals = Duals with { Surcharges = [.. Duals.Surcharges, 0] },
        };
}
