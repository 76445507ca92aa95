using System.Diagnostics;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>
/// Solves a model until its solution fits in time. A solver's tolerance, times a big M, lets a solution miss a
/// connection or a window's end by a little. Such a solution is timed anew, or else ruled out.
/// </summary>
/// <param name="state">Gets every plan that is found on the way.</param>
/// <param name="model">The model to solve.</param>
/// <param name="mayForbidWaits">False for a changed formulation, whose faults would otherwise be hidden.</param>
/// <param name="cancellation">Ends the solve with what it has.</param>
internal sealed class ExactTimes(
    SolveState state,
    CompiledModel model,
    bool mayForbidWaits,
    CancellationToken cancellation
)
{
    /// <summary>In steps: a margin that no solver overlooks.</summary>
    private const double SafeMargin = 0.25;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double seconds;

    private MipOptions Brief => new() { Seconds = seconds - clock.Elapsed.TotalSeconds };

    /// <summary>The result's bound is the best of all solves, since what is ruled out is no plan.</summary>
    public MipResult Solve(MipOptions options)
    {
        seconds = options.Seconds;
        var bound = double.NegativeInfinity;
        for (var mip = model.Mip; ; )
        {
            var result = state.Solver.Solve(mip, options with { Seconds = Brief.Seconds }, cancellation);
            bound = Math.Max(bound, result.Bound);
            result = result with { Bound = bound };
            if (result.Values is not { } values || cancellation.IsCancellationRequested)
                return result;

            if (mayForbidWaits && model.Conflict(values) is [_, ..] waiting)
            {
                state.Incumbent.Submit(model.Plan(values));
                mip = mip.Forbidding(waiting, []);
                continue;
            }
            if (!model.KeepsTimes || Fits(result))
                return result;

            List<(int Column, double Value)> choices = [.. Choices(values)];
            if (!IsInfeasible(choices))
                return Retimed(choices, result);
            if (mip == model.Mip)
                FindSomePlan(options);
            var conflict = MinimalConflict
                .Among(choices, IsInfeasible, cancellation)
                .ToLookup(c => c.Value, c => c.Column);
            mip = mip.Forbidding([.. conflict[1]], [.. conflict[0]]);
        }
    }

    private bool Fits(MipResult result) =>
        result.Values is not null
        && state.Incumbent.Submit(model.Plan(result.Values)) is { IsValid: true } plan
        && plan.Cost <= result.Objective + (Incumbent.OptimalGap * Math.Abs(result.Objective));

    /// <summary>The values of the binary columns. Those that are 1 come first, since they make the shorter conflicts.</summary>
    private IEnumerable<(int Column, double Value)> Choices(double[] values) =>
        Enumerable
            .Range(0, model.Columns)
            .Where(c => model.Mip.Domain[c] == Domain.Integer && model.Mip.Upper[c] == 1)
            .Select(c => (Column: c, Value: Math.Round(values[c])))
            .OrderByDescending(choice => choice.Value);

    private Mip Fixing(IEnumerable<(int Column, double Value)> choices, double leastMargin)
    {
        double[] lower = [.. model.Mip.Lower];
        double[] upper = [.. model.Mip.Upper];
        foreach (var (column, value) in choices)
            lower[column] = upper[column] = value;
        if (model.Margin >= 0)
            lower[model.Margin] = leastMargin;
        return model.Mip.WithBounds(lower, upper);
    }

    /// <summary>The widest margin that some choices leave, or less than 0 if they leave no times at all. It may be overstated.</summary>
    private double WidestMargin(List<(int Column, double Value)> choices)
    {
        var cost = new double[model.Columns];
        if (model.Margin >= 0)
            cost[model.Margin] = -1;

        // The offset keeps the objective away from 0, where a solver's noise would look like a wrong scale.
        var offset = model.Margin < 0 ? 1 : 2 * model.Mip.Upper[model.Margin];
        var result = state.Solver.Solve(
            Fixing(choices, 0).Relaxed().WithCost(cost, offset),
            Brief with
            {
                Magnitude = offset,
            },
            cancellation
        );
        return result.IsInfeasible ? -1
            : result is { Finished: true, Values: { } values } && model.Margin >= 0 ? values[model.Margin]
            : double.PositiveInfinity;
    }

    private bool IsInfeasible(List<(int Column, double Value)> choices) =>
        WidestMargin(choices) < (model.Margin < 0 ? 0 : model.Mip.Lower[model.Margin] / 2);

    /// <summary>The same choices at the best times, with a wide margin if that costs nothing.</summary>
    private MipResult Retimed(List<(int Column, double Value)> choices, MipResult found)
    {
        double[] margins =
            model.Margin < 0
                ? [0]
                : [Math.Min(WidestMargin(choices), model.Mip.Upper[model.Margin]), model.Mip.Lower[model.Margin]];
        foreach (var margin in margins)
        {
            var options = Brief with { Magnitude = found.Objective };
            var retimed = found with
            {
                Values = state.Solver.Solve(Fixing(choices, margin), options, cancellation).Values,
            };
            if (Fits(retimed))
                return retimed;
        }
        return found;
    }

    /// <summary>Ruling out can take many solves, so one with a safe margin comes first. It is a restriction, and proves nothing.</summary>
    private void FindSomePlan(MipOptions options)
    {
        if (model.Margin < 0 || model.Mip.Lower[model.Margin] >= SafeMargin)
            return;
        var restricted = options with { Seconds = Brief.Seconds / 2, OnBound = null };
        if (state.Solver.Solve(Fixing([], SafeMargin), restricted, cancellation).Values is { } values)
            state.Incumbent.Submit(model.Plan(values));
    }
}
