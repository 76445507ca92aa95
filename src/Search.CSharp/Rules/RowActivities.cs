using System.Diagnostics;

namespace PlsNetDesign.Search;

/// <summary>
/// How far a draft fills each row, and what that costs. A penalty costs what it says. Any other row may be broken for a
/// while, at a weight that rises until it holds again.
/// </summary>
internal sealed class RowActivities : IJournal
{
    /// <summary>A row's weight beside its multiplier, as a share of its scale: at first, and at least.</summary>
    private const double FirstWeight = 0.3;
    private const double LeastWeight = 0.02;

    /// <summary>The factor on a broken row's weight every quarter sweep.</summary>
    private const double WeightRise = 1.05;

    /// <summary>That factor when a valid plan is needed soon.</summary>
    private const double QuenchRise = 1.2;

    /// <summary>The factor on a row's weight while it holds.</summary>
    private const double WeightFall = 0.99;

    /// <summary>Upper limits are this strict until a first plan meets all rules, and grow towards it again when one is needed soon.</summary>
    private const double FirstStrictness = 100;

    /// <summary>Breaking a row at all counts as an excess of this share of its mean coefficient.</summary>
    private const double BreakingCost = 0.2;

    /// <summary>New multipliers are taken after one reweighing for so many rows.</summary>
    private const int RowsPerReweighing = 5000;

    private readonly RuleRows rules;
    private readonly Journal<Row> rows;

    /// <summary>By key of a penalty.</summary>
    private readonly Journal<double> charges;

    /// <summary>By row: the part of its weight that is not its multiplier.</summary>
    private readonly double[] adaptive;

    /// <summary>The rows that are broken, or whose weight is still falling.</summary>
    private readonly HashSet<int> watched = [];
    private readonly List<int> newlyBroken = [];
    private Totals totals;
    private Totals committed;
    private float[]? multipliers;

    /// <summary>A factor on the weights of all upper limits. While it is high, freight goes round a full lane at any cost.</summary>
    private double strictness = FirstStrictness;
    private bool hasHeld;
    private int reweighings;

    public RowActivities(RuleRows rules)
    {
        this.rules = rules;
        DispatchRow = rules.Rows.Length;
        rows = new(DispatchRow + 1);
        charges = new(rules.RowsOfCharge.Length);
        adaptive = new double[DispatchRow + 1];
        for (var r = 0; r <= DispatchRow; r++)
        {
            var (limit, charge) = r == DispatchRow ? (0, -1) : (rules.Rows[r].Limit, rules.Rows[r].Charge);
            adaptive[r] = FirstWeight * ScaleOf(r);
            var jump =
                r == DispatchRow || rules.Rows[r].Terms is []
                    ? 0
                    : BreakingCost
                        * rules
                            .Rows[r]
                            .Terms.Average(term => Math.Abs(term.Coefficient) * rules.TypicalCount(term.Item));
            rows.Edit(r) = new Row
            {
                Limit = limit + (charge < 0 ? Limits.RowTolerance / 2 : 0),
                Charge = charge,
                Jump = (float)jump,
            };
            Weigh(r);
            Account(r, ref rows.Edit(r), before: 0);
        }

        Commit();
    }

    /// <summary>One more row, for the excess of all dispatches together.</summary>
    public int DispatchRow { get; }

    public bool AllHold => totals.Broken == 0;

    /// <summary>The penalties, and the weights of the broken rows.</summary>
    public double Cost => totals.Penalties + totals.Weighed;

    public void Add(int row, double amount)
    {
        ref var own = ref rows.Edit(row);
        var before = own.Activity - own.Limit;
        own.Activity += amount;
        if (before > 0 || own.Activity > own.Limit)
            Account(row, ref own, before);
    }

    /// <summary>What adding an amount would cost, after some more that is only supposed.</summary>
    public double CostOf(int row, double amount, double supposed = 0)
    {
        ref readonly var own = ref rows[row];
        var before = own.Activity + supposed - own.Limit;
        if (before <= 0 && before + amount <= 0)
            return 0;
        if (own.Charge < 0)
            return own.Weighed(before + amount) - own.Weighed(before);

        var others = rules.RowsOfCharge[own.Charge].Length == 1 ? 0 : charges[own.Charge];
        return Math.Max(others, before + amount) - Math.Max(others, before);
    }

    public void Commit()
    {
        Debug.Assert(totals.Broken >= 0, "No row is mended more often than it was broken.");
        rows.Commit();
        charges.Commit();
        foreach (var row in newlyBroken)
        {
            if (rows[row].IsBroken)
                watched.Add(row);
        }

        newlyBroken.Clear();
        committed = totals;
    }

    public void Undo()
    {
        rows.Undo();
        charges.Undo();
        newlyBroken.Clear();
        totals = committed;
    }

    /// <summary>The committed cost, added up afresh.</summary>
    public double Recount()
    {
        totals.Penalties = totals.Weighed = 0;
        for (var charge = 0; charge < charges.Length; charge++)
            totals.Penalties += charges[charge];
        foreach (var row in watched)
            totals.Weighed += rows[row].Weighed(rows[row].Activity - rows[row].Limit);
        committed = totals;
        return Cost;
    }

    /// <summary>Adapts the weights. Nothing may be uncommitted.</summary>
    public void Reweigh(float[]? latest, bool isUrgent)
    {
        var rise = isUrgent ? QuenchRise : WeightRise;

        hasHeld |= AllHold;
        var wanted =
            !hasHeld ? FirstStrictness
            : !isUrgent ? 1
            : Math.Min(FirstStrictness, strictness * (AllHold ? 1 : QuenchRise));
        // Weighing anew is linear in the rows, so with many it is done seldom.
        if ((latest != multipliers || wanted != strictness) && ++reweighings * RowsPerReweighing > DispatchRow)
        {
            multipliers = latest;
            strictness = wanted;
            reweighings = 0;
            for (var row = 0; row < DispatchRow; row++)
                Weigh(row);
        }

        foreach (var row in watched)
        {
            var least = LeastWeight * ScaleOf(row);
            adaptive[row] = Math.Clamp(adaptive[row] * (rows[row].IsBroken ? rise : WeightFall), least, 1e6 * least);
            Weigh(row);
            if (adaptive[row] == least)
                watched.Remove(row);
        }

        rows.Commit();
        Recount();
    }

    private double ScaleOf(int row) =>
        row == DispatchRow ? 1 : rules.Scales[row] * (rules.Forbids(row) ? Multipliers.ForbiddingScale : 1);

    private void Weigh(int row) =>
        rows.Edit(row).Weight =
            row == DispatchRow
                ? adaptive[row]
                : (adaptive[row] * (rules.IsUpperLimit[row] ? strictness : 1)) + (multipliers?[row] ?? 0);

    private void Account(int row, ref Row own, double before)
    {
        var after = own.Activity - own.Limit;
        if (own.Charge < 0)
        {
            totals.Weighed += own.Weighed(after) - own.Weighed(before);
            totals.Broken += (after > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
            if (before <= 0 && after > 0)
                newlyBroken.Add(row);
        }
        else if (after > charges[own.Charge] || before == charges[own.Charge])
        {
            var was = charges[own.Charge];
            var greatest = Math.Max(0, after);
            foreach (var other in before > 0 ? rules.RowsOfCharge[own.Charge] : [])
            {
                if (greatest >= was)
                    break;
                greatest = Math.Max(greatest, rows[other].Activity - rows[other].Limit);
            }

            totals.Penalties += (charges.Edit(own.Charge) = greatest) - was;
        }
    }

    private struct Row
    {
        public double Activity;
        public double Limit;
        public double Weight;

        /// <summary>Counts as more excess, or a plan would hover just over the limit.</summary>
        public float Jump;
        public int Charge;

        public readonly bool IsBroken => Activity > Limit;

        public readonly double Weighed(double excess) => excess > 0 ? Weight * (excess + Jump) : 0;
    }

    private struct Totals
    {
        public double Penalties;
        public double Weighed;
        public int Broken;
    }
}
