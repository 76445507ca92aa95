using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>An item's coefficient in a row, which counts within a window.</summary>
internal readonly record struct ItemTerm(int Row, int Window, double Coefficient);

/// <summary>The rows of the rules that the default method follows, indexed for the bound and for the annealer.</summary>
internal sealed class RuleRows
{
    /// <summary>No item of a row counts as worth less than this share of the mean.</summary>
    private const double LeastScale = 0.05;

    private readonly PathSpace space;

    /// <summary>The legs that rules could ask about, and their indices by shipment and lane.</summary>
    private readonly Leg[] legs;
    private readonly Lazy<Dictionary<long, int>> legIndices;

    /// <summary>By leg: the least time from its departure to the next, where a rule sets one.</summary>
    private readonly long[] connections;
    private readonly ItemTerm[] terms;
    private readonly int[] firstTerm;

    /// <summary>By two legs, the lower first: the rows that count their sharing a dispatch.</summary>
    private readonly Dictionary<(int, int), (int Row, double Coefficient)[]> pairs;

    /// <summary>By item: what its freight is typically charged alone.</summary>
    private readonly double[] alone;
    private readonly double meanSize;

    public RuleRows(PathSpace space, LinearRules rules)
    {
        this.space = space;
        Items = rules.Items;
        Windows = rules.Windows;
        legs = [.. space.Network.LegsMade.Take(Items.Legs)];
        legIndices = new(() => legs.ToDictionary(leg => Key(leg.Shipment.Index, leg.Lane.Index), leg => leg.Index));
        connections = new long[legs.Length];
        foreach (var (leg, wait) in rules.Followed.SelectMany(rule => rule.Connections))
            connections[leg] = Math.Max(wait, connections[leg]);
        Sizes = Summable(space.Shipments);
        meanSize = Sizes.DefaultIfEmpty(1).Average();
        Classes = [.. rules.Followed.Select(rule => rule.Classes).OfType<int[]>()];
        HasInTree = Array.Exists(rules.Followed, rule => rule.IsInTree);
        Followed = rules.Followed;
        Rows = [.. rules.Followed.SelectMany(rule => rule.Rows)];
        alone = ChargesAlone();
        firstTerm = new int[Items.Count + 1];
        foreach (var row in Rows)
        {
            foreach (var term in row.Terms)
                firstTerm[term.Item + 1]++;
        }

        for (var item = 0; item < Items.Count; item++)
            firstTerm[item + 1] += firstTerm[item];
        terms = new ItemTerm[firstTerm[^1]];
        var next = (int[])firstTerm.Clone();
        var ends = Array.ConvertAll(space.Curves, _ => new SortedSet<long>());
        for (var r = 0; r < Rows.Length; r++)
        {
            foreach (var term in Rows[r].Terms)
            {
                terms[next[term.Item]++] = new ItemTerm(r, term.Window, term.Coefficient);
                if (term.Window > 0)
                    ends[LaneOf(term.Item)].UnionWith([Windows[term.Window].From, Windows[term.Window].Until]);
            }
        }

        pairs = Rows.Index()
            .SelectMany(
                row => row.Item.Pairs,
                (row, pair) => (Legs: Ordered(pair.First, pair.Second), Term: (row.Index, pair.Coefficient))
            )
            .GroupBy(own => own.Legs, own => own.Term)
            .ToDictionary(own => own.Key, own => own.ToArray());
        Boundaries = Array.ConvertAll(
            ends,
            times =>
                space.Period.Repeats
                    ? times.Select(space.Period.PhaseOf).Distinct().Order().ToArray()
                    : [.. times.Where(time => time > 0 && time < Ticks.Endless)]
        );
        Scales = Array.ConvertAll(Rows, ScaleOf);
        IsPriced = Array.ConvertAll(
            Rows,
            row => CanBePriced(row) && !LaneLimit.IsInKnapsack(space.Network, Items, row)
        );
        IsUpperLimit = Array.ConvertAll(Rows, row => row.IsUpperLimit);
        IsAlongPath = Array.ConvertAll(Rows, HasSuccessiveLegs);
        var byCharge = Enumerable.Range(0, Rows.Length).Where(r => Rows[r].Charge >= 0).ToLookup(r => Rows[r].Charge);
        RowsOfCharge = [.. Enumerable.Range(0, rules.Charges).Select(charge => byCharge[charge].ToArray())];
        Dispatches = new DispatchLimits(space, legs, rules, ScaleOf);
        HasRelief =
            Dispatches.HasRelief
            || Array.Exists(terms, term => term.Coefficient < 0)
            || !Array.TrueForAll(Rows, row => row.HoldsWithoutPairs);
        HasCounts = firstTerm[Items.Legs] < terms.Length;
        LeftOutOfBound =
        [
            .. rules
                .Followed.Where(rule =>
                    rule.DispatchRows.Count > 0 || !rule.Rows.TrueForAll(row => CanBePriced(row) && row.Pairs is [])
                )
                .Select(rule => rule.Rule),
        ];
    }

    public LinearRule[] Followed { get; }

    public Items Items { get; }

    /// <summary>By shipment, as a lane's load counts them.</summary>
    public double[] Sizes { get; }

    /// <summary>In a large network, for each rule that keeps classes of freight apart: every shipment's class.</summary>
    public int[][] Classes { get; }

    /// <summary>Whether, in a large network, shipments with one destination must leave each terminal by one lane.</summary>
    public bool HasInTree { get; }

    public TimeWindow[] Windows { get; }

    public LinearRow[] Rows { get; }

    /// <summary>By row: what one unit of it is typically worth.</summary>
    public double[] Scales { get; }

    /// <summary>By row: whether the bound gives it a multiplier.</summary>
    public bool[] IsPriced { get; }

    /// <summary>By row, as in <see cref="LinearRow.IsUpperLimit"/>.</summary>
    public bool[] IsUpperLimit { get; }

    /// <summary>By row: whether one path can count in it more than once.</summary>
    public bool[] IsAlongPath { get; }

    /// <summary>By key of a penalty.</summary>
    public int[][] RowsOfCharge { get; }

    /// <summary>By lane, in order: the phases at which some window starts or ends. They part its time into periods.</summary>
    public long[][] Boundaries { get; }

    public DispatchLimits Dispatches { get; }

    /// <summary>Whether adding a shipment to a plan can lower an excess.</summary>
    public bool HasRelief { get; }

    /// <summary>Whether a row is over anything but legs.</summary>
    public bool HasCounts { get; }

    /// <summary>Whether the bound's rows say all that the rules ask of a plan.</summary>
    public bool AreAllPriced => LeftOutOfBound is [] && Array.TrueForAll(Followed, rule => rule.Conflicts.Count == 0);

    /// <summary>The rules with rows that the annealer follows and the bound does not.</summary>
    public Rule[] LeftOutOfBound { get; }

    /// <summary>Empty for -1, which stands for a leg that no rule asks about.</summary>
    public ReadOnlySpan<ItemTerm> TermsOf(int item) =>
        item < 0 ? [] : terms.AsSpan(firstTerm[item]..firstTerm[item + 1]);

    /// <summary>Whether any row counts who shares a dispatch.</summary>
    public bool HasPairs => pairs.Count > 0;

    /// <summary>The rows that count whether two legs share a dispatch.</summary>
    public ReadOnlySpan<(int Row, double Coefficient)> TermsOf(int leg, int other) =>
        pairs.GetValueOrDefault(Ordered(leg, other));

    public Leg Leg(int index) => legs[index];

    /// <summary>The index of a shipment's leg on a lane, or -1 if no rule asks about it.</summary>
    public int LegOf(int shipment, int lane) =>
        legs.Length > 0 && legIndices.Value.TryGetValue(Key(shipment, lane), out var leg) ? leg : -1;

    public long Connection(int leg) => leg < 0 ? 0 : connections[leg];

    /// <summary>Whether a row is over the size on the lane as a whole.</summary>
    public bool Weighs(int lane) => !TermsOf(Items.Load(lane)).IsEmpty || !TermsOf(Items.Transferred(lane)).IsEmpty;

    public bool Counts(int lane) => !TermsOf(Items.Dispatches(lane)).IsEmpty || !TermsOf(Items.Vehicles(lane)).IsEmpty;

    /// <summary>Whether a dispatch, and so a cell that is not empty, has at least one of an item that is no leg.</summary>
    public bool IsInEveryDispatch(int item) =>
        Items.LaneOf(item) is var lane
        && (item == Items.Dispatches(lane) || !space.Lanes[lane].Spec.Tariff.IsMixedFleet);

    /// <summary>Whether the row is broken by any of its items, so that no multiplier or weight is too high for it.</summary>
    public bool Forbids(int row) =>
        Rows[row] is { Charge: < 0, Limit: 0, Pairs: [], Terms: var own }
        && Array.TrueForAll(own, term => term.Coefficient > 0);

    /// <summary>The start of the period that holds a time on a lane, and that of the next.</summary>
    public (long From, long Until) PeriodAt(int lane, long time)
    {
        var times = Boundaries[lane];
        var lap = space.Period.StartOf(time);
        var at = Array.BinarySearch(times, time - lap);
        var next = at >= 0 ? at + 1 : ~at;
        var (before, after) =
            space.Period.Repeats && times is [var first, ..]
                ? (times[^1] - space.Period.Length, first + space.Period.Length)
                : (0, Ticks.Endless);
        return (lap + (next == 0 ? before : times[next - 1]), lap + (next == times.Length ? after : times[next]));
    }

    public int LaneOf(int item) => item < Items.Legs ? legs[item].Lane.Index : Items.LaneOf(item);

    /// <summary>How much of an item one shipment or dispatch typically has.</summary>
    public double TypicalCount(int item) => item < Items.Legs || Items.IsCount(item) ? 1 : meanSize;

    private static (int, int) Ordered(int a, int b) => a < b ? (a, b) : (b, a);

    private static long Key(int shipment, int lane) => ((long)shipment * Limits.Lanes) + lane;

    /// <summary>Rounded to multiples of a power of two, so small that it cannot matter, on which sums never drift.</summary>
    private static double[] Summable(Shipment[] shipments)
    {
        var bits = 51 - Math.ILogB(1 + shipments.Sum(k => k.Size));
        return Array.ConvertAll(shipments, k => Math.ScaleB(Math.Round(Math.ScaleB(k.Size, bits)), -bits));
    }

    private double[] ChargesAlone()
    {
        var charges = new double[Items.Count];
        var legsOnLane = new int[space.Lanes.Length];
        foreach (var leg in legs)
            legsOnLane[leg.Lane.Index]++;
        foreach (var leg in legs)
        {
            var lane = leg.Lane.Index;
            charges[leg.Index] = space.Curves[lane].Price(leg.Load) + leg.Shipment.Handling(leg.Lane);
            charges[Items.Vehicles(lane)] = charges[Items.Dispatches(lane)] += charges[leg.Index] / legsOnLane[lane];
        }

        foreach (var lane in space.Lanes.Where(lane => space.Network.IsLarge && lane.IsUsable))
        {
            var load = Math.Min(lane.MaxLoad, (long)Math.Ceiling(meanSize * Ticks.PerUnit));
            var charge = space.Curves[lane.Index].Price(load);
            charges[Items.Vehicles(lane.Index)] = charges[Items.Dispatches(lane.Index)] = charge;
            charges[Items.Load(lane.Index)] = charges[Items.Transferred(lane.Index)] =
                space.Floors[lane.Index].LeastRate * load;
        }

        // A leg that costs nothing can still be worth a detour.
        var least = LeastScale * (charges.Take(Items.Load(0)).Average() is > 0 and var mean ? mean : 1);
        return Array.ConvertAll(charges, charge => Math.Max(least, charge));
    }

    private double ScaleOf(LinearRow row)
    {
        var charges = 0.0;
        var coefficients = 0.0;
        foreach (var term in row.Terms)
        {
            charges += alone[term.Item];
            coefficients = coefficients + (Math.Abs(term.Coefficient) * TypicalCount(term.Item));
        }
        foreach (var pair in row.Pairs)
        {
            charges += alone[pair.First];
            coefficients += Math.Abs(pair.Coefficient);
        }
        return coefficients > 0 ? charges / coefficients : 1;
    }

    /// <summary>A cell merges its dispatches and so undercounts them. That is safe under an upper limit on dispatches, but not under a lower one.</summary>
    private bool CanBePriced(LinearRow row) =>
        row.HoldsWithoutPairs && Array.TrueForAll(row.Terms, term => term.Item < Items.Legs || term.Coefficient >= 0);

    private bool HasSuccessiveLegs(LinearRow row)
    {
        var first = (Leg?)null;
        var sameFrom = true;
        var sameTo = true;
        foreach (var term in row.Terms)
        {
            if (term.Item >= Items.Legs)
                return false;

            first ??= legs[term.Item];
            sameFrom = sameFrom && legs[term.Item].Lane.From == first.Lane.From;
            sameTo = sameTo && legs[term.Item].Lane.To == first.Lane.To;
        }

        return !sameFrom && !sameTo;
    }
}
