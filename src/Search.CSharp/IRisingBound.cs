namespace PlsNetDesign.Search;

/// <summary>A lower bound that rises in short turns, beside the blended annealer.</summary>
internal interface IRisingBound
{
    double Bound { get; }

    /// <summary>As of the last bound.</summary>
    Guidance Guidance { get; }

    /// <summary>What the last two fifths of its work added to the bound, as a share of it.</summary>
    double LastGain { get; }

    /// <summary>The followed rules that it does not hold to in full.</summary>
    IEnumerable<Modelling.Rule> LeftOut { get; }

    void Raise(CancellationToken cancellation);
}
