namespace PlsNetDesign.Search;

/// <summary>One kind of Lagrangian dual, as it moves during a round.</summary>
internal interface IDualKind
{
    /// <summary>Some duals with this kind's present values, at which the next subgradient is taken.</summary>
    Duals WithCurrent(Duals duals);

    /// <summary>Some duals with this kind's moving average, made feasible, at which a bound holds.</summary>
    Duals WithAverage(Duals duals);

    /// <summary>Moves along the relaxation's last subgradient.</summary>
    /// <param name="length">As a share of what a leg would be charged alone.</param>
    /// <param name="averaging">The weight of the new values in the moving average.</param>
    void Step(double length, float averaging);
}
