namespace PlsNetDesign.Search;

/// <summary>
/// By how much one path is dearer than another, as flow moves from the first to the second. Each row that only one of
/// them has adds a price that is cut off at 0, so the gap is piecewise linear and falls.
/// </summary>
internal ref struct PriceGap(Span<(int Sign, double Price, double Slope)> terms, double constant)
{
    private readonly Span<(int Sign, double Price, double Slope)> terms = terms;
    private int count;

    /// <summary>A row of the dearer path, with a sign of 1, or of the cheaper one, with -1.</summary>
    public void Add(int sign, double price, double slope)
    {
        if (slope > 0)
            terms[count++] = (sign, price, slope);
    }

    /// <summary>The flow, up to some most, after which the gap is nearly closed. This is Newton's method within a bracket.</summary>
    public readonly double Closing(double most)
    {
        var low = 0.0;
        var high = most;
        var flow = 0.0;
        var first = 0.0;
        for (var i = 0; i < 6; i++)
        {
            var (gap, fall) = At(flow);
            first = i == 0 ? gap : first;
            if (Math.Abs(gap) <= 0.01 * first || (gap > 0 && flow == most) || first <= 0)
                return flow;

            (low, high) = gap > 0 ? (flow, high) : (low, flow);
            var next = Math.Min(most, flow + (gap / fall));
            flow = next > low && (next < high || (gap > 0 && high == most && i < 3)) ? next : (low + high) / 2;
        }
        return low;
    }

    private readonly (double Gap, double Fall) At(double flow)
    {
        var gap = constant;
        var fall = 1e-300;
        foreach (var (sign, price, slope) in terms[..count])
        {
            var moved = price - (sign * slope * flow);
            gap += moved > 0 ? sign * moved : 0;
            fall += moved > 0 ? slope : 0;
        }
        return (gap, fall);
    }
}
