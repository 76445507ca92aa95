using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>Narrows an infeasible model down to rule rows and shipments that cannot hold together.</summary>
internal sealed class Infeasibility(
    SolveState state,
    CompiledModel model,
    List<Infeasibility.Demand> demands,
    CancellationToken cancellation
)
{
    /// <summary>A test for a conflict that takes longer counts as feasible, which only makes the answer longer.</summary>
    private const double SecondsPerConflictTest = 5;

    private const int MostNamed = 30;

    public static void Explain(SolveState state, CompiledModel model, CancellationToken cancellation)
    {
        state.Reasons = ["No plan meets the rules."];
        var rows = model
            .Families.SelectMany(family =>
                Enumerable.Range(family.First, family.Rows).Select(row => (Family: family, Row: row))
            )
            .ToList();

        // Without the rows that are indexed by a shipment alone, that shipment need not travel.
        var shipments = rows.Where(r => !r.Family.IsRule && model.RowKey(r.Row) is Shipment)
            .GroupBy(r => model.RowKey(r.Row), r => r.Row);
        List<Demand> demands =
        [
            .. rows.Where(r => r.Family.IsRule).Select(r => new Demand(true, [r.Row])),
            .. shipments.Select(own => new Demand(false, [.. own])),
        ];
        var conflict = MinimalConflict.Among(
            demands,
            new Infeasibility(state, model, demands, cancellation).IsInfeasible,
            cancellation
        );

        string Names(bool isRule, Func<int, string> name) =>
            Figures.Few(
                conflict.Where(demand => demand.IsRule == isRule).Select(demand => name(demand.Rows[0])),
                MostNamed
            );

        state.Reasons =
        [
            "No plan meets the rules. These cannot hold together:",
            $"  rules: {Names(true, model.RowName)}",
            .. conflict.Exists(demand => !demand.IsRule)
                ? [$"  shipments: {Names(false, row => $"{model.RowKey(row)}")}"]
                : (string[])[],
            "Loosen one of the rules, or give one of the shipments another path or more time.",
        ];
    }

    private bool IsInfeasible(List<Demand> kept)
    {
        var lower = (double[])model.Mip.RowLower.Clone();
        var upper = (double[])model.Mip.RowUpper.Clone();
        foreach (var demand in demands.Except(kept))
        {
            // A shipment that need not travel still takes at most one path.
            foreach (var row in demand.Rows)
            {
                lower[row] = double.NegativeInfinity;
                upper[row] = demand.IsRule ? double.PositiveInfinity : upper[row];
            }
        }

        var mip = model.Mip.WithRowBounds(lower, upper).WithCost(new double[model.Columns], 0);
        return state
            .Solver.Solve(mip, new MipOptions { Seconds = SecondsPerConflictTest, Magnitude = 0 }, cancellation)
            .IsInfeasible;
    }

    /// <summary>A row of a rule, or the rows that make a shipment travel.</summary>
    internal sealed record Demand(bool IsRule, int[] Rows);
}
