namespace PlsNetDesign.Search;

/// <summary>
/// A cell's minimum where classes of freight may not share a dispatch, so that each pays a fixed charge of its own.
/// It bills by the floor's lines, and so knows no capacity.
/// </summary>
internal sealed class ClassSolver(DispatchLimits limits) : ICellSolver
{
    private readonly double[] rates = new double[limits.Classes.Max() + 1];
    private readonly double[] best = new double[limits.Classes.Max() + 1];

    /// <summary>By line and class: what its members gain at that line's rate.</summary>
    private double[] gains = [];

    /// <summary>Null if nothing keeps any freight apart.</summary>
    public static ClassSolver? For(PathGraph graph) =>
        graph.Rules?.Dispatches is { } limits && Array.Exists(limits.Classes, count => count > 1)
            ? new ClassSolver(limits)
            : null;

    public bool Applies(Floor floor) => limits.Classes[floor.Lane] > 1;

    public CellChoice Solve(in CellProblem cell, Span<int> chosen)
    {
        var lines = cell.Floor.Lines;
        var classes = limits.Classes[cell.Floor.Lane] + 1;
        gains = gains.Length < lines.Length * classes ? new double[lines.Length * classes] : gains;
        Array.Clear(gains, 0, lines.Length * classes);
        foreach (ref readonly var offer in cell.Offers)
        {
            for (var l = lines.Length - 1; l >= 0 && offer.Price > lines[l].Rate * offer.Load; l--)
                gains[(l * classes) + limits.ClassOf[offer.Leg]] += offer.Price - (lines[l].Rate * offer.Load);
        }

        double Own(int c, int line) => lines[line].Fixed - gains[(line * classes) + c];
        var apart = 0.0;
        for (var c = 1; c < classes; c++)
        {
            best[c] = 0;
            rates[c] = double.PositiveInfinity;
            for (var l = 0; l < lines.Length; l++)
            {
                if (Own(c, l) >= best[c])
                    continue;
                best[c] = Own(c, l);
                rates[c] = lines[l].Rate;
            }
            apart += best[c];
        }

        // Freight of no class all joins one, which may take another line for it.
        var least = apart;
        var host = 0;
        var rate = double.PositiveInfinity;
        for (var c = 1; c < classes; c++)
        {
            for (var l = 0; l < lines.Length; l++)
            {
                var value = apart - best[c] + Own(c, l) - gains[l * classes];
                if (value < least)
                {
                    least = value;
                    host = c;
                    rate = lines[l].Rate;
                }
            }
        }

        rates[0] = rates[host] = rate;
        var count = 0;
        var load = 0L;
        foreach (ref readonly var offer in cell.Offers)
        {
            if (offer.Price > rates[limits.ClassOf[offer.Leg]] * offer.Load)
            {
                chosen[count++] = offer.Slot;
                load += offer.Load;
            }
        }

        return new CellChoice(least, count, load);
    }
}
