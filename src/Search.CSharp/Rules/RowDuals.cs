using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>The multipliers of the rules' rows, each of which follows its row's excess from pass to pass.</summary>
internal sealed class RowDuals
{
    /// <summary>An excess as large as a row's limit raises its multiplier by this share of what a unit of the row is worth.</summary>
    private const double StepShare = 0.2;

    private readonly PathSpace space;
    private readonly RuleRows rules;
    private readonly double[] steps;
    private readonly float[] average;

    public RowDuals(PathSpace space, RuleRows rules)
    {
        this.space = space;
        this.rules = rules;
        steps = [.. rules.Rows.Select(StepOf)];
        average = [.. Multipliers.First(rules).Select((first, row) => steps[row] > 0 ? first : 0)];
        Current = new RowPrices(space, rules, [.. average]);
    }

    public RowPrices Current { get; }

    public RowPrices Average()
    {
        float[] copy = [.. average];
        Multipliers.Cap(rules, copy);
        return new RowPrices(space, rules, copy);
    }

    public void Step(Commodity[] commodities, Columns columns, double[] vehicles, double averaging)
    {
        var activities = Current.Activities(commodities, columns, vehicles);
        var current = Current.Multipliers;
        for (var row = 0; row < current.Length; row++)
            current[row] = (float)Math.Max(0, current[row] + (steps[row] * (activities[row] - rules.Rows[row].Limit)));
        Multipliers.Cap(rules, current);
        for (var row = 0; row < current.Length; row++)
            average[row] += (float)((current[row] - average[row]) * averaging);
    }

    private double StepOf(LinearRow row, int index)
    {
        if (!RowPrices.CanPrice(row))
            return 0;
        var typical = row
            .Terms.Select(term => term.Coefficient * rules.TypicalCount(term.Item))
            .DefaultIfEmpty(1)
            .Max();
        var worth = row.Charge < 0 ? rules.Scales[index] : Math.Min(1, rules.Scales[index]);
        return StepShare * worth / Math.Max(typical, Math.Abs(row.Limit));
    }
}
