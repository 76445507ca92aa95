namespace PlsNetDesign.Search;

/// <summary>A way to choose the offers in a cell that minimise its charge less their prices.</summary>
internal interface ICellSolver
{
    /// <summary>Writes the slots of its best selection. The value is never more than the true minimum, so it keeps a bound valid.</summary>
    CellChoice Solve(in CellProblem cell, Span<int> chosen);
}

/// <summary>One cell's problem at some prices.</summary>
internal readonly ref struct CellProblem
{
    /// <summary>The members that could help. A solver may reorder or overwrite them.</summary>
    public required Span<Offer> Offers { get; init; }

    public required Floor Floor { get; init; }

    /// <summary>Whether the selection must pay a fixed charge, whatever its load.</summary>
    public bool IsHeavy { get; init; }

    /// <summary>A selection that is worth this or more is of no interest.</summary>
    public double Cutoff { get; init; }

    /// <summary>The most nodes that a search may take.</summary>
    public int Nodes { get; init; }
}

/// <summary>A lower bound on a cell's minimum, and the number and load of the slots that come closest to it.</summary>
internal readonly record struct CellChoice(double Value, int Count, long Load);
