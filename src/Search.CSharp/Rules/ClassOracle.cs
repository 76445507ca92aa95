namespace PlsNetDesign.Search;

/// <summary>
/// A cell's minimum where classes of freight may not share a dispatch, so that each pays a fixed charge of its own.
/// It bills by the floor's lines, and so knows no capacity.
/// </summary>
internal sealed class ClassOracle(DispatchLimits limits, int mostMembers)
{
    private readonly int[] chosen = new int[mostMembers];
    private readonly double[] rates = new double[limits.Classes.Max() + 1];
    private readonly double[] best = new double[limits.Classes.Max() + 1];

    /// <summary>By line and class: what its members gain at that line's rate.</summary>
    private double[] gains = [];
    private int count;

    public ReadOnlySpan<int> Chosen => chosen.AsSpan(0, count);

    public long Load { get; private set; }

    /// <summary>Returns at most 0, and never more than the true minimum.</summary>
    public double Solve(ReadOnlySpan<Member> members, float[] prices, Piece[] lines, int lane)
    {
        var classes = limits.Classes[lane] + 1;
        gains = gains.Length < lines.Length * classes ? new double[lines.Length * classes] : gains;
        Array.Clear(gains, 0, lines.Length * classes);
        foreach (var (slot, leg, load) in members)
        {
            for (var l = lines.Length - 1; l >= 0 && prices[slot] > lines[l].Rate * load; l--)
                gains[(l * classes) + limits.ClassOf[leg]] += prices[slot] - (lines[l].Rate * load);
        }

        double Own(int c, int line) => lines[line].Fixed - gains[(line * classes) + c];
        var apart = 0.0;
        for (var c = 1; c < classes; c++)
        {
            (best[c], rates[c]) = (0, double.PositiveInfinity);
            for (var l = 0; l < lines.Length; l++)
                (best[c], rates[c]) = Own(c, l) < best[c] ? (Own(c, l), lines[l].Rate) : (best[c], rates[c]);
            apart += best[c];
        }

        // Freight of no class all joins one, which may take another line for it.
        var (least, host, rate) = (apart, 0, double.PositiveInfinity);
        for (var c = 1; c < classes; c++)
        {
            for (var l = 0; l < lines.Length; l++)
            {
                var value = apart - best[c] + Own(c, l) - gains[l * classes];
                (least, host, rate) = value < least ? (value, c, lines[l].Rate) : (least, host, rate);
            }
        }

        (rates[0], rates[host], count, Load) = (rate, rate, 0, 0);
        foreach (var (slot, leg, load) in members)
        {
            if (prices[slot] > rates[limits.ClassOf[leg]] * load)
                (chosen[count++], Load) = (slot, Load + load);
        }

        return least;
    }
}
