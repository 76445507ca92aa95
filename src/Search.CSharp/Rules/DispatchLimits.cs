using System.Runtime.InteropServices;
using PlsNetDesign.Modelling;

namespace PlsNetDesign.Search;

/// <summary>What the rules ask of each dispatch: legs that may not share one, and rows over those aboard.</summary>
internal sealed class DispatchLimits
{
    /// <summary>By leg, in order.</summary>
    private readonly int[]?[] conflicts;

    /// <summary>By lane: its rows, each scaled to money.</summary>
    private readonly (double Limit, double Scale, double PerVehicle)[][] rows;

    /// <summary>By leg: its coefficients in the rows of its lane.</summary>
    private readonly List<(int Row, double Coefficient)>?[] terms;

    public DispatchLimits(PathSpace space, Leg[] legs, LinearRules rules, Func<LinearRow, double> scaleOf)
    {
        conflicts = new int[legs.Length][];
        terms = new List<(int, double)>[legs.Length];
        var pairs = rules.Followed.SelectMany(rule => rule.Conflicts);
        foreach (
            var others in pairs
                .Concat(pairs.Select(pair => (pair.Item2, pair.Item1)))
                .GroupBy(pair => pair.Item1, pair => pair.Item2)
        )
            conflicts[others.Key] = [.. others.Distinct().Order()];

        var onLane = rules
            .Followed.SelectMany(rule => rule.DispatchRows)
            .ToLookup(row => row.Item1, row => (Row: row.Item2, PerVehicle: row.Item3));
        rows =
        [
            .. space.Lanes.Select(lane =>
                onLane[lane.Index].Select(own => (own.Row.Limit, scaleOf(own.Row), own.PerVehicle)).ToArray()
            ),
        ];
        foreach (var (r, (row, perVehicle)) in onLane.SelectMany(own => own.Index()))
        {
            foreach (var term in row.Terms)
                (terms[term.Item] ??= []).Add((r, term.Coefficient));
            CountsVehicles |= perVehicle != 0;
            HasRelief |= perVehicle < 0 || Array.Exists(row.Terms, term => term.Coefficient < 0);
            MostRows = Math.Max(MostRows, r + 1);
        }

        ClassOf = new int[legs.Length];
        Classes = new int[space.Lanes.Length];
        foreach (var onOneLane in legs.Where(leg => HasConflicts(leg.Index)).GroupBy(leg => leg.Lane))
            Classify(onOneLane.Key, onOneLane);
    }

    public bool HasRelief { get; }

    public bool CountsVehicles { get; }
    public int MostRows { get; }

    /// <summary>By leg. No two legs of different classes may share a dispatch, unless one of them is of class 0.</summary>
    public int[] ClassOf { get; }

    /// <summary>By lane: the highest class.</summary>
    public int[] Classes { get; }

    public bool HasConflicts(int leg) => leg >= 0 && conflicts[leg] is not null;

    public bool Conflict(int leg, int other) => conflicts[leg].AsSpan().BinarySearch(other) >= 0;

    public bool HasRows(int lane) => rows[lane].Length > 0;

    /// <summary>By how much some legs together break the rows of their lane, in money. It is rounded up so that sums are exact.</summary>
    public double Excess(int lane, ReadOnlySpan<int> aboard, double vehicles, Span<double> activity)
    {
        activity[..rows[lane].Length].Clear();
        foreach (var leg in aboard)
        {
            foreach (var (row, coefficient) in CollectionsMarshal.AsSpan(leg < 0 ? null : terms[leg]))
                activity[row] += coefficient;
        }

        var excess = 0.0;
        for (var r = 0; r < rows[lane].Length && !aboard.IsEmpty; r++)
        {
            var over = activity[r] + (vehicles * rows[lane][r].PerVehicle) - rows[lane][r].Limit;
            if (over > Limits.RowTolerance / 2)
                excess += Math.Ceiling(Math.Min(over * rows[lane][r].Scale, 1e9) * 1024) / 1024;
        }

        return excess;
    }

    /// <summary>Legs with the same conflicts are a class. The largest classes that all conflict with each other are kept.</summary>
    private void Classify(Lane lane, IEnumerable<Leg> legs)
    {
        var kept = new List<int>();
        var alike = legs.GroupBy(leg => string.Join(' ', conflicts[leg.Index]!), leg => leg.Index);
        foreach (var members in alike.OrderByDescending(members => members.Count()))
        {
            if (!kept.TrueForAll(other => Conflict(members.First(), other)))
                continue;

            kept.Add(members.First());
            foreach (var leg in members)
                ClassOf[leg] = Classes[lane.Index] = kept.Count;
        }
    }
}
