namespace PlsNetDesign;

/// <summary>An instance on which two methods differ, and which no single step makes simpler.</summary>
public sealed class Counterexample
{
    private readonly string difference;

    internal Counterexample(int seed, Instance instance, SolveResult first, SolveResult second, string difference)
    {
        Seed = seed;
        Instance = instance;
        First = first;
        Second = second;
        this.difference = difference;
    }

    /// <summary>The seed that replays it, with a count of 1.</summary>
    public int Seed { get; }

    /// <summary>The shrunk instance.</summary>
    public Instance Instance { get; }

    /// <summary>The first method's result on it.</summary>
    public SolveResult First { get; }

    /// <summary>The second method's result on it.</summary>
    public SolveResult Second { get; }

    /// <summary>The difference and both plans.</summary>
    public override string ToString() =>
        $"Difference at seed {Seed}, shrunk to {Instance.Spec.Shipments.Length} shipments and {Instance.Spec.Lanes.Length} lanes: {difference}\n{Show(First)}\n{Show(Second)}";

    private static string Show(SolveResult result) =>
        (result.Rejected ?? result.Plan) is { } plan
            ? string.Join(
                '\n',
                [
                    $"{result.Method}: cost {Figures.Money(plan.Cost)}",
                    .. plan.Dispatches.Select(d =>
                        $"  {d.Lane} at {Figures.Exact(d.Depart)}: {string.Join(", ", d.Shipments)} ({Figures.Money(d.Cost)})"
                    ),
                ]
            )
            : $"{result.Method}: no plan";
}
