namespace PlsNetDesign.Search;

/// <summary>
/// Bills a cell by the lowest of its floor's lines, and so knows no capacity. Along one line, it is best to take each offer
/// whose price beats the line's rate. On a concave floor that is exact, if the selection fits one vehicle.
/// </summary>
internal sealed class LineSolver : ICellSolver
{
    public CellChoice Solve(in CellProblem cell, Span<int> chosen)
    {
        var least = double.PositiveInfinity;
        var rate = 0.0;
        foreach (ref readonly var line in (cell.IsHeavy ? cell.Floor.HeavyLines : cell.Floor.Lines).AsSpan())
        {
            var value = line.Fixed;
            var own = line.Rate;
            foreach (ref readonly var offer in cell.Offers)
                value += double.MinNative(0, (own * offer.Load) - offer.Price);
            if (value < least)
            {
                least = value;
                rate = own;
            }
        }
        if (least >= cell.Cutoff)
            return new CellChoice(cell.Cutoff, 0, 0);

        var count = 0;
        var load = 0L;
        foreach (ref readonly var offer in cell.Offers)
        {
            if (offer.Price > rate * offer.Load)
            {
                chosen[count++] = offer.Slot;
                load += offer.Load;
            }
        }
        return new CellChoice(least, count, load);
    }
}
