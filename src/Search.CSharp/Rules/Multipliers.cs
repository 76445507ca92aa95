using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>A multiplier for each of the rules' rows, and the steps that move them. Most are 0, and cost nothing.</summary>
internal sealed class Multipliers
{
    private readonly RuleRows rules;
    private readonly float[] average;
    private readonly double[] activity;
    private readonly List<int> touched = [];
    private readonly bool[] isActive;

    /// <summary>The rows that have been broken lately, or have a multiplier.</summary>
    private readonly List<Active> active = [];

    public Multipliers(RuleRows rules, float[] start)
    {
        (this.rules, Current, average) = (rules, [.. start], [.. start]);
        (activity, isActive) = (new double[start.Length], new bool[start.Length]);
        for (var row = 0; row < start.Length; row++)
        {
            if (start[row] > 0 || rules.Rows[row].Limit < 0)
                Activate(row);
        }
    }

    public float[] Current { get; }

    /// <summary>Where it is clear that a multiplier can only help, it starts high.</summary>
    public static float[] First(RuleRows rules) =>
        [
            .. rules.Rows.Select(
                (row, r) =>
                    !rules.IsPriced[r] ? 0
                    : rules.Forbids(r) ? (float)(Tuning.ForbiddingScale * rules.Scales[r])
                    : row is { Charge: >= 0, Limit: <= 0 }
                    && rules.RowsOfCharge[row.Charge].Length == 1
                    && row.Terms.All(term => term.Coefficient > 0)
                        ? 1f
                    : 0
            ),
        ];

    /// <summary>A moving average.</summary>
    public float[] Average()
    {
        float[] copy = [.. average];
        Cap(rules, copy);
        return copy;
    }

    /// <summary>Notes that the relaxation has one of an item, at a time.</summary>
    public void Count(int item, long time)
    {
        foreach (var term in rules.TermsOf(item))
        {
            if (term.Window != 0 && !rules.Windows[term.Window].Holds(time))
                continue;

            if (activity[term.Row] == 0)
                touched.Add(term.Row);
            activity[term.Row] += term.Coefficient;
        }
    }

    /// <summary>Steps as prices do, by the excess of what was counted since the last step.</summary>
    public void Step(double length, float averaging)
    {
        foreach (var row in touched)
        {
            if (!isActive[row] && activity[row] > rules.Rows[row].Limit)
                Activate(row);
        }

        var kept = 0;
        foreach (ref var own in CollectionsMarshal.AsSpan(active))
        {
            var excess = (activity[own.Row] - rules.Rows[own.Row].Limit) / own.Coefficient;
            own.Heading += (excess - own.Heading) * (1 - Tuning.Momentum);
            own.Squares += ((excess * excess) - own.Squares) * Tuning.ActivityDecay;
            var move = length * own.Scale * own.Heading / Math.Sqrt(own.Squares + Tuning.LeastActivity);
            Current[own.Row] = (float)Math.Max(0, Current[own.Row] + move);
        }

        Cap(rules, Current);
        foreach (var own in CollectionsMarshal.AsSpan(active))
        {
            var row = own.Row;
            average[row] += (Current[row] - average[row]) * averaging;
            isActive[row] = Current[row] > 0 || average[row] > 1e-4 * own.Scale || rules.Rows[row].Limit < 0;
            if (isActive[row])
                CollectionsMarshal.AsSpan(active)[kept++] = own;
            else
                average[row] = 0;
        }

        CollectionsMarshal.SetCount(active, kept);
        foreach (var row in touched)
            activity[row] = 0;
        touched.Clear();
    }

    private void Activate(int row)
    {
        if (!rules.IsPriced[row])
            return;

        var largest = rules
            .Rows[row]
            .Terms.Aggregate(double.Epsilon, (most, term) => Math.Max(most, Math.Abs(term.Coefficient)));
        var scale =
            Tuning.MultiplierStep * (rules.Rows[row].Charge < 0 ? rules.Scales[row] : Math.Min(1, rules.Scales[row]));
        active.Add(
            new Active
            {
                Row = row,
                Coefficient = rules.Rows[row].Terms is [] ? 1 : largest,
                Scale = scale,
                Squares = Tuning.FirstSquares,
            }
        );
        isActive[row] = true;
    }

    /// <summary>A key costs its greatest amount, so the multipliers of its rows may add up to 1. Any more is taken off them evenly.</summary>
    public static void Cap(RuleRows rules, float[] values)
    {
        foreach (var rows in rules.RowsOfCharge)
        {
            for (var (sum, count) = Positive(rows); sum > 1; (sum, count) = Positive(rows))
            {
                foreach (var row in rows)
                    values[row] = (float)Math.Max(0, (values[row] - ((sum - 1) / count)) * (1 - 2e-7));
            }
        }

        (double Sum, int Count) Positive(int[] rows)
        {
            var (sum, count) = (0.0, 0);
            foreach (var row in rows)
                (sum, count) = (sum + values[row], count + (values[row] > 0 ? 1 : 0));
            return (sum, count);
        }
    }

    private struct Active
    {
        public int Row;

        /// <summary>Its largest, which is the unit of its excess.</summary>
        public double Coefficient;
        public double Scale;
        public double Heading;
        public double Squares;
    }
}
