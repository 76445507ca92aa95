using PlsNetDesign.Reports;

namespace PlsNetDesign;

/// <summary>What an equivalence check found. As text, it also counts what the instances exercised.</summary>
public sealed class EquivalenceReport
{
    internal EquivalenceReport(IReadOnlyList<(string Label, int Count)> tally, Counterexample? counterexample) =>
        (Tally, Counterexample) = (tally, counterexample);

    /// <summary>Whether no difference was found.</summary>
    public bool Holds => Counterexample is null;

    /// <summary>The first difference, shrunk; null if there is none.</summary>
    public Counterexample? Counterexample { get; }

    internal IReadOnlyList<(string Label, int Count)> Tally { get; }

    /// <summary>The counts, and the difference if there is one.</summary>
    public override string ToString() =>
        $"{TextTable.Align([.. Tally.Select(entry => new[] { entry.Label, Figures.Count(entry.Count) })], 1)}\n{Counterexample?.ToString() ?? "No difference."}";
}
