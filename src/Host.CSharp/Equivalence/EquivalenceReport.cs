using PlsNetDesign.Reports;

namespace PlsNetDesign;

/// <summary>What an equivalence check found. As text, it also counts what the instances exercised.</summary>
public sealed class EquivalenceReport
{
    internal EquivalenceReport(Coverage coverage, Counterexample? counterexample)
    {
        Coverage = coverage;
        Counterexample = counterexample;
    }

    /// <summary>Whether no difference was found.</summary>
    public bool Holds => Counterexample is null;

    /// <summary>The first difference, shrunk; null if there is none.</summary>
    public Counterexample? Counterexample { get; }

    internal Coverage Coverage { get; }

    /// <summary>The counts, and the difference if there is one.</summary>
    public override string ToString() =>
        string.Join(
            '\n',
            [
                TextTable.Align(
                    [.. Coverage.Counts.Select(entry => new[] { entry.Label, Figures.Count(entry.Count) })],
                    1
                ),
                .. Coverage.Rules.Select(own =>
                    $"The rule {own.Rule.Name} had rows on {own.HadRows} instances, and changed the optimum on {own.ChangedOptimum}."
                ),
                .. Coverage.Rules.Where(own => own.Warning is not null).Select(own => $"Warning: {own.Warning}"),
                Counterexample?.ToString() ?? "No difference.",
            ]
        );
}
