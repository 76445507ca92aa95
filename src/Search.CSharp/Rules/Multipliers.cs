using System.Runtime.InteropServices;

namespace PlsNetDesign.Search;

/// <summary>A multiplier for each of the rules' rows, and the steps that move them. Most are 0, and cost nothing.</summary>
internal sealed class Multipliers : IDualKind
{
    /// <summary>A multiplier's step, as a share of a price's.</summary>
    private const double MultiplierStep = 0.3;

    /// <summary>The mean square excess that a row starts with. Less makes its first steps longer.</summary>
    private const double FirstSquares = 0.03;

    /// <summary>The factor on the multiplier and the weight of a row that just forbids its items.</summary>
    public const double ForbiddingScale = 100;

    private readonly PathGraph graph;
    private readonly Relaxation relaxation;
    private readonly Prices prices;
    private readonly float[] current;
    private readonly RuleRows rules;
    private readonly float[] average;
    private readonly double[] activity;
    private readonly List<int> touched = [];
    private readonly bool[] isActive;

    /// <summary>The rows that have been broken lately, or have a multiplier.</summary>
    private readonly List<Active> active = [];

    public Multipliers(PathGraph graph, RuleRows rules, Relaxation relaxation, Prices prices, float[] start)
    {
        this.graph = graph;
        this.relaxation = relaxation;
        this.prices = prices;
        this.rules = rules;
        current = [.. start];
        average = [.. start];
        activity = new double[start.Length];
        isActive = new bool[start.Length];
        for (var row = 0; row < start.Length; row++)
        {
            if (start[row] > 0 || rules.Rows[row].Limit < 0)
                Activate(row);
        }
    }

    /// <summary>Where it is clear that a multiplier can only help, it starts high.</summary>
    public static float[] First(RuleRows rules) =>
        [
            .. rules.Rows.Select(
                (row, r) =>
                    !rules.IsPriced[r] ? 0
                    : rules.Forbids(r) ? (float)(ForbiddingScale * rules.Scales[r])
                    : row is { Charge: >= 0, Limit: <= 0 }
                    && rules.RowsOfCharge[row.Charge].Length == 1
                    && row.Terms.All(term => term.Coefficient > 0)
                        ? 1f
                    : 0
            ),
        ];

    /// <summary>Adds each multiplier to the slots and the cells that its row counts.</summary>
    public static void AddTo(Payments payments, RuleRows rules, float[] multipliers)
    {
        var cells = payments.Cells;
        for (var row = NextAboveZero(multipliers, 0); row >= 0; row = NextAboveZero(multipliers, row + 1))
        {
            payments.Allowance += multipliers[row] * rules.Rows[row].Limit;
            foreach (var term in rules.Rows[row].Terms)
            {
                var window = rules.Windows[term.Window];
                var amount = multipliers[row] * term.Coefficient;
                if (term.Item < rules.Items.Legs)
                {
                    payments.HasExtra[cells.Lane[cells.FirstCell[term.Item]]] = true;
                    for (var slot = cells.FirstSlot[term.Item]; slot < cells.FirstSlot[term.Item + 1]; slot++)
                        payments.Extra[slot] +=
                            term.Window == 0 || window.Holds(cells.Start[cells.CellOf(term.Item, slot)]) ? amount : 0;
                }
                else if (rules.IsInEveryDispatch(term.Item))
                {
                    var lane = rules.Items.LaneOf(term.Item);
                    for (var cell = cells.FirstOfLane[lane]; cell < cells.FirstOfLane[lane + 1]; cell++)
                        payments.Tolls[cell] += window.Holds(cells.Start[cell]) ? amount : 0;
                }
            }
        }
    }

    public Duals WithCurrent(Duals duals) => duals with { Multipliers = current };

    public Duals WithAverage(Duals duals)
    {
        float[] copy = [.. average];
        Cap(rules, copy);
        return duals with { Multipliers = copy };
    }

    /// <summary>The first row from one on that has a multiplier, or -1. Comparing bits lets the search use SIMD.</summary>
    private static int NextAboveZero(float[] multipliers, int row)
    {
        var skipped = MemoryMarshal.Cast<float, int>(multipliers.AsSpan(row)).IndexOfAnyExcept(0);
        return skipped < 0 ? -1 : row + skipped;
    }

    /// <summary>Counts what the last subgradient used. A slot counts for the side that its multipliers were paid to.</summary>
    private void CountItems()
    {
        var cells = relaxation.Cells;
        var received = relaxation.Payments.Received;
        for (var k = 0; k < graph.Shipments.Length; k++)
        {
            foreach (var hop in relaxation.PathOf(k))
            {
                if (received[hop.Slot] == prices.Current[hop.Slot])
                    Count(graph.Arcs[hop.Arc].Leg, hop.Depart);
            }
        }

        foreach (var slot in rules.HasRelief ? relaxation.SlotsSold : [])
        {
            if (received[slot] == prices.Current[slot])
                continue;
            var leg = cells.LegOf(slot);
            Count(leg, cells.Start[cells.CellOf(leg, slot)]);
        }

        for (var cell = 0; cell < cells.Count && rules.HasCounts; cell++)
        {
            if (!relaxation.Sells(cell))
                continue;

            var lane = cells.Lane[cell];
            Count(rules.Items.Dispatches(lane), cells.Start[cell]);
            if (rules.IsInEveryDispatch(rules.Items.Vehicles(lane)))
                Count(rules.Items.Vehicles(lane), cells.Start[cell]);
        }
    }

    /// <summary>Notes that the relaxation has one of an item, at a time.</summary>
    private void Count(int item, long time)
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

    /// <summary>Steps as prices do, by each row's excess in the last subgradient.</summary>
    public void Step(double length, float averaging)
    {
        CountItems();
        foreach (var row in touched)
        {
            if (!isActive[row] && activity[row] > rules.Rows[row].Limit)
                Activate(row);
        }

        var kept = 0;
        foreach (ref var own in CollectionsMarshal.AsSpan(active))
        {
            var excess = (activity[own.Row] - rules.Rows[own.Row].Limit) / own.Coefficient;
            own.Heading += (excess - own.Heading) * (1 - Prices.Momentum);
            own.Squares += ((excess * excess) - own.Squares) * Prices.ActivityDecay;
            var move = length * own.Scale * own.Heading / Math.Sqrt(own.Squares + Prices.LeastActivity);
            current[own.Row] = (float)Math.Max(0, current[own.Row] + move);
        }

        Cap(rules, current);
        foreach (var own in CollectionsMarshal.AsSpan(active))
        {
            var row = own.Row;
            average[row] += (current[row] - average[row]) * averaging;
            isActive[row] = current[row] > 0 || average[row] > 1e-4 * own.Scale || rules.Rows[row].Limit < 0;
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
        var scale = MultiplierStep * (rules.Rows[row].Charge < 0 ? rules.Scales[row] : Math.Min(1, rules.Scales[row]));
        active.Add(
            new Active
            {
                Row = row,
                Coefficient = rules.Rows[row].Terms is [] ? 1 : largest,
                Scale = scale,
                Squares = FirstSquares,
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
            var sum = 0.0;
            var count = 0;
            foreach (var row in rows)
            {
                sum += values[row];
                count += values[row] > 0 ? 1 : 0;
            }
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
