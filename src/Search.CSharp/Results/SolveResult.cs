using PlsNetDesign.Search;

namespace PlsNetDesign;

/// <summary>What a solve achieved.</summary>
public enum SolveStatus
{
    /// <summary>The plan is proved optimal, to a gap of 1e-6.</summary>
    Optimal,

    /// <summary>The plan is proved within the gap asked for.</summary>
    WithinGap,

    /// <summary>The plan is valid, but not proved within the gap.</summary>
    Feasible,

    /// <summary>It is proved that no plan exists.</summary>
    Infeasible,

    /// <summary>No plan was found within the limits.</summary>
    NoPlan,
}

/// <summary>The best plan and bound of a solve, at its end or along the way.</summary>
public sealed record SolveResult
{
    internal SolveResult() { }

    /// <summary>What was achieved.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The best plan, which has passed the checker; null if there is none.</summary>
    public CheckedPlan? Plan { get; internal init; }

    /// <summary>The plan's cost.</summary>
    public double? Cost => Plan?.Cost;

    /// <summary>No plan costs less. Null where nothing is proved.</summary>
    public double? Bound { get; internal init; }

    /// <summary>(cost - bound) / cost, and 0 when the cost is 0.</summary>
    public double? Gap => GapBetween(Cost, Bound);

    /// <summary>What was proved about a narrower problem, where the method could only solve that.</summary>
    public Restriction? Restricted { get; internal init; }

    /// <summary>How the plans that the bound holds for are narrower than the instance may suggest. Often empty.</summary>
    public IReadOnlyList<string> BoundCovers { get; internal init; } = [];

    /// <summary>Whether a size limit cut some shipment's paths short.</summary>
    public bool PathsTruncated { get; internal init; }

    /// <summary>The time since the solve began.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>Why there is no plan, if there is none.</summary>
    public IReadOnlyList<string> Reasons { get; internal init; } = [];

    /// <summary>What else the method has to say, such as that a rule switched pruning off.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>How many vehicles each own fleet needs. Empty until tours are made.</summary>
    public IReadOnlyList<FleetSize> Fleets { get; internal init; } = [];

    /// <summary>Those of the notes that the user should act on.</summary>
    internal IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Null unless the solve had a start or a time now.</summary>
    internal Start? Start { get; init; }

    /// <summary>The plan that the saving is measured against, if one was named.</summary>
    internal CheckedPlan? Baseline { get; init; }

    internal Method Method { get; init; } = Method.Search;

    /// <summary>Whether the plan was given, and only put on vehicles.</summary>
    internal bool IsOnlyScheduled { get; init; }

    internal string MethodName => IsOnlyScheduled ? "schedule" : Method.Name;

    internal IReadOnlyList<Moment> History { get; init; } = [];

    /// <summary>The objective of a formulation's best solution, whether or not its plan was valid.</summary>
    internal double? Objective { get; init; }

    /// <summary>A formulation's plan that failed the checker.</summary>
    internal CheckedPlan? Rejected { get; init; }

    /// <summary>The status as files and tables spell it.</summary>
    internal string StatusName => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(Status.ToString());

    /// <summary>The status, cost, bound and gap in a line.</summary>
    public override string ToString() =>
        Plan is null
            ? StatusName
            : $"{StatusName}: cost {Figures.Money(Cost)}, bound {Figures.Money(Bound)}, gap {Figures.Percent(Gap)}";

    internal static double? GapBetween(double? cost, double? bound) =>
        cost == 0 && bound is not null ? 0 : (cost - bound) / cost;
}

/// <summary>A narrower problem that a method solved in place of the real one. Its bound says nothing about that.</summary>
public sealed class Restriction
{
    internal Restriction(IReadOnlyList<string> reasons, double? bound)
    {
        Reasons = reasons;
        Bound = bound;
    }

    /// <summary>How the problem was narrowed.</summary>
    public IReadOnlyList<string> Reasons { get; }

    /// <summary>No plan of the narrower problem costs less: infinity if it has none, null where nothing is proved.</summary>
    public double? Bound { get; }
}

/// <summary>The cost and bound at some time in a solve.</summary>
internal sealed record Moment(double Seconds, double? Cost, double? Bound);
