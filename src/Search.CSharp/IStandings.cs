namespace PlsNetDesign.Search;

/// <summary>The best cost and bound of a running solve. Safe to use from any thread.</summary>
internal interface IStandings
{
    /// <summary>The cost of the best plan; infinity before the first.</summary>
    double Cost { get; }

    double Bound { get; }

    /// <summary>The bound that would prove the best plan within the gap asked for.</summary>
    double Target { get; }

    /// <summary>Offers a plan, which is only written out and checked if it is still the best when someone looks.</summary>
    void Offer(double cost, Func<Plan> plan);

    void Prove(double bound);
}
